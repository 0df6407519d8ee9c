# Run by `promtool test rules`. Each case says which alerts fire, and so that no other does.
rule_files: [../../../compose/grafana/alert-rules.yml]
tests:
  - name: a healthy relay with a budget of nothing, one error and no backup yet
    interval: 1m
    input_series:
      - { series: 'up{job="earshot"}', values: 1x30 }
      - { series: earshot_stack_up, values: 1x30 }
      - { series: earshot_cost_today_usd, values: 0x30 }
      - { series: earshot_budget_usd, values: 0x30 }
      - { series: earshot_backup_success_timestamp_seconds, values: 0x30 }
      - { series: 'earshot_http_responses_total{status="5xx"}', values: 0x20 1x10 }
    promql_expr_test:
      - { expr: ALERTS, eval_time: 29m, exp_samples: [] }

  - name: a server that vanishes
    interval: 1m
    input_series:
      - { series: 'up{job="earshot"}', values: 1x5 }
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 20m
        exp_samples: [{ labels: '{alertname="EarshotDown"}', value: 1 }]

  - name: rising cost, failing requests and a stack that is down
    interval: 1m
    input_series:
      - { series: 'up{job="earshot"}', values: 1x30 }
      - { series: earshot_stack_up, values: 0x30 }
      - { series: earshot_cost_today_usd, values: 0.85x20 1x10 }
      - { series: earshot_budget_usd, values: 1x30 }
      - { series: 'earshot_http_responses_total{status="2xx"}', values: 0+10x30 }
      - { series: 'earshot_http_responses_total{status="5xx"}', values: 0+2x15 30x15 }
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 15m
        exp_samples:
          - { labels: '{alertname="EarshotCostHigh"}', value: 1 }
          - { labels: '{alertname="EarshotErrorSpike"}', value: 1 }
          - { labels: '{alertname="EarshotStackDown"}', value: 1 }
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 30m
        exp_samples:
          - { labels: '{alertname="EarshotBudgetSpent"}', value: 1 }
          - { labels: '{alertname="EarshotStackDown"}', value: 1 }
