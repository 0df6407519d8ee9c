// The dashboard's two ways to show numbers without a chart.
import { useState, type ReactNode } from 'react';
import { Link } from 'react-router';
import { Button } from '../../common/ui/controls.tsx';
import { Section } from '../../common/ui/screen.tsx';

const FIRST_ROWS = 6;
const MOST_ROWS = 100;

export function Totals({ totals }: { totals: Record<string, string> }): ReactNode {
  return (
    <dl className="dashboard-totals">
      {Object.entries(totals).map(([name, value]) => (
        <div key={name} className="card">
          <dt className="muted small">{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

interface Rank {
  id: string;
  name: string;
  /** The number that is shown beside the name. */
  figure: string;
  detail?: string;
  /** How full the row's bar is, from 0 to 1. */
  share: number;
  link: string;
}

export function Ranking({ title, note, ranks }: { title: string; note?: string; ranks: Rank[] }): ReactNode {
  const [shown, setShown] = useState(FIRST_ROWS);
  return (
    <Section title={title}>
      {note && <p className="muted small">{note}</p>}
      {ranks.length > 0 && (
        <ol className="list">
          {ranks.slice(0, shown).map(({ id, name, figure, detail, share, link }) => (
            <li key={id}>
              <Link className="item dashboard-rank" to={link}>
                <span className="row apart">
                  <span className="one-line" dir="auto">
                    {name}
                  </span>
                  <strong>{figure}</strong>
                </span>
                <progress value={share} aria-hidden />
                {detail && <span className="muted small">{detail}</span>}
              </Link>
            </li>
          ))}
        </ol>
      )}
      {ranks.length > shown && (
        <Button kind="quiet" onClick={() => setShown(shown + MOST_ROWS)}>
          Show more
        </Button>
      )}
    </Section>
  );
}
