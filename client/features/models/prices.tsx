import { ChevronRight, Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { ModelsView, Price } from '../../../shared/contract/models.ts';
import { api } from '../../common/device/api.ts';
import { Button, Field } from '../../common/ui/controls.tsx';
import { Section } from '../../common/ui/screen.tsx';
import { Sheet } from '../../common/ui/sheet.tsx';
import { Failure, Notice } from '../../common/ui/states.tsx';
import { useModelsChange } from './models-query.ts';

const RATES = {
  inputPerMillion: 'Dollars for a million tokens in',
  outputPerMillion: 'Dollars for a million tokens out',
  perMinute: 'Dollars for a minute of audio',
};

const freePrice = (model: string): Price => ({ model, inputPerMillion: 0, outputPerMillion: 0, perMinute: 0 });

function inWords({ inputPerMillion, outputPerMillion, perMinute }: Price): string {
  const usd = (amount: number): string =>
    `$${amount.toLocaleString('en-US', { minimumFractionDigits: 2, maximumFractionDigits: 6 })}`;
  const parts = [
    inputPerMillion && `${usd(inputPerMillion)} in`,
    outputPerMillion && `${usd(outputPerMillion)} out`,
    perMinute && `${usd(perMinute)} a minute`,
  ];
  return parts.filter(Boolean).join(' · ') || 'Free';
}

function PriceSheet({ price, table, onClose }: { price: Price; table: Price[]; onClose: () => void }): ReactNode {
  const change = useModelsChange(onClose);
  const put = (prices: Price[]): void => change.mutate([() => api('PUT /api/models/prices', { body: { prices } })]);
  const isListed = table.some(({ model }) => model === price.model);
  const save = (form: FormData): void => {
    const rates = Object.keys(RATES).map((name) => [name, Number(form.get(name))]);
    const edited = { model: form.get('model'), ...Object.fromEntries(rates) } as Price;
    put(isListed ? table.map((row) => (row.model === price.model ? edited : row)) : [edited, ...table]);
  };
  return (
    <Sheet title="Price" onClose={onClose}>
      <form
        className="column"
        onSubmit={(event) => {
          event.preventDefault();
          save(new FormData(event.currentTarget));
        }}
      >
        <Field label="Model">
          <input name="model" required autoCapitalize="none" spellCheck={false} defaultValue={price.model} />
        </Field>
        {(Object.keys(RATES) as (keyof typeof RATES)[]).map((name) => (
          <Field key={name} label={RATES[name]}>
            <input
              name={name}
              type="number"
              inputMode="decimal"
              min={0}
              step="any"
              placeholder="0"
              defaultValue={price[name] || ''}
            />
          </Field>
        ))}
        <Failure error={change.error} />
        <Button kind="primary" type="submit" busy={change.isPending}>
          Save
        </Button>
        {isListed && (
          <Button
            kind="danger"
            disabled={change.isPending}
            onClick={() => put(table.filter(({ model }) => model !== price.model))}
          >
            Remove price
          </Button>
        )}
      </form>
    </Sheet>
  );
}

export function Prices({ view }: { view: ModelsView }): ReactNode {
  const [editing, setEditing] = useState<Price | null>(null);
  const reset = useModelsChange();
  return (
    <Section
      title="Prices"
      action={
        <Button kind="quiet" icon={Plus} onClick={() => setEditing(freePrice(''))}>
          Add a price
        </Button>
      }
    >
      {view.unpriced.map((model) => (
        <Notice key={model} tone="warn" action={<Button onClick={() => setEditing(freePrice(model))}>Set it</Button>}>
          {model} has no price, so the budget cannot count it.
        </Notice>
      ))}
      <p className="muted small">
        For a million tokens, or a minute of audio. Providers change their prices, so check these against yours.
      </p>
      <ul className="list">
        {view.prices.map((price) => (
          <li key={price.model}>
            <button type="button" className="item models-row" onClick={() => setEditing(price)}>
              <span className="grow column tight">
                <strong>{price.model}</strong>
                <span className="muted small">{inWords(price)}</span>
              </span>
              <ChevronRight size={18} color="var(--muted)" aria-hidden />
            </button>
          </li>
        ))}
      </ul>
      <Failure error={reset.error} />
      <Button
        kind="quiet"
        busy={reset.isPending}
        onClick={() =>
          confirm('Replace your prices with the starting ones?') &&
          reset.mutate([() => api('PUT /api/models/prices', { body: { prices: null } })])
        }
      >
        Restore the starting prices
      </Button>
      {editing && <PriceSheet price={editing} table={view.prices} onClose={() => setEditing(null)} />}
    </Section>
  );
}
