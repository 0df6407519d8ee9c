name: ci

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ci-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        # The oldest that package.json allows, and the one in the image.
        node: ['20.19', '22']
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with: { node-version: '${{ matrix.node }}', cache: npm }
      - run: bash .ci/run --coverage --coverage.reportOnFailure
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with: { name: 'reports-${{ matrix.node }}', path: reports, overwrite: true }

  # No other job waits for this one, and it cannot fail the run.
  metrics:
    needs: test
    if: ${{ !cancelled() }}
    continue-on-error: true
    runs-on: ubuntu-latest
    permissions: { contents: read, pull-requests: write }
    steps:
      - uses: actions/checkout@v5
      - uses: ./.github/actions/earshot
      - uses: actions/download-artifact@v5
        with: { name: reports-22, path: reports }
      - uses: actions/cache/restore@v4
        with: { path: baseline.json, key: 'metrics-${{ github.run_id }}', restore-keys: metrics- }
      - run: earshot metrics collect reports --out current.json
      - if: github.event_name == 'pull_request'
        run: earshot metrics compare --current current.json --baseline baseline.json --comment "$PULL" >> "$GITHUB_STEP_SUMMARY"
        env:
          PULL: ${{ github.event.number }}
          GITHUB_TOKEN: ${{ github.token }}
      - if: github.ref == 'refs/heads/main'
        run: earshot metrics compare --current current.json --baseline baseline.json --notify >> "$GITHUB_STEP_SUMMARY"
        env:
          METRICS_WEBHOOK_URL: ${{ secrets.METRICS_WEBHOOK_URL }}
          METRICS_WEBHOOK_TYPE: ${{ vars.METRICS_WEBHOOK_TYPE }}
          EARSHOT_URL: ${{ vars.EARSHOT_URL }}
          EARSHOT_HOOK_SECRET: ${{ secrets.EARSHOT_HOOK_SECRET }}
      # A failed run may have stopped early, and would make the next look slow.
      - if: github.ref == 'refs/heads/main' && needs.test.result == 'success'
        id: keep
        run: mv current.json baseline.json
      - if: steps.keep.outcome == 'success'
        uses: actions/cache/save@v4
        with: { path: baseline.json, key: 'metrics-${{ github.run_id }}' }

  build:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - run: docker build --tag earshot:ci --label "org.opencontainers.image.source=$GITHUB_SERVER_URL/$GITHUB_REPOSITORY" .
      - run: docker save --output image.tar earshot:ci
      - uses: actions/upload-artifact@v4
        with: { name: image, path: image.tar, retention-days: 1, overwrite: true }

  stack-test:
    needs: build
    runs-on: ubuntu-latest
    timeout-minutes: 15
    env:
      EARSHOT_TAG: ci
    steps:
      - uses: actions/checkout@v5
      - uses: actions/download-artifact@v5
        with: { name: image }
      - run: docker load --input image.tar
      - run: bash compose/stack-test.sh

  publish:
    needs: [test, stack-test]
    # A pull request from a fork, or from Dependabot, has no token that may publish.
    if: github.event.pull_request.head.repo.full_name == github.repository && github.actor != 'dependabot[bot]' || github.event_name != 'pull_request'
    runs-on: ubuntu-latest
    permissions: { contents: read, packages: write }
    steps:
      - uses: actions/checkout@v5
      - uses: ./.github/actions/earshot
      - uses: actions/download-artifact@v5
        with: { name: image }
      - run: docker load --input image.tar
      - run: docker login ghcr.io --username "$GITHUB_ACTOR" --password-stdin <<< "$TOKEN"
        env:
          TOKEN: ${{ github.token }}
      - run: earshot deploy image earshot:ci --to "ghcr.io/$GITHUB_REPOSITORY_OWNER"
