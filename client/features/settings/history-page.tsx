import { History } from 'lucide-react';
import type { ReactNode } from 'react';
import { clearHistory, readHistory } from '../../common/device/history.ts';
import { useLiveQuery } from '../../common/device/live-query.ts';
import { SubjectRow } from '../../common/library/subject-row.tsx';
import { Button } from '../../common/ui/controls.tsx';
import { Empty, Loading } from '../../common/ui/states.tsx';

export default function HistoryPage(): ReactNode {
  const history = useLiveQuery(readHistory);
  if (!history) return <Loading />;
  if (history.length === 0) {
    return (
      <Empty icon={History} title="Nothing opened yet">
        The episodes, topics and people that you open are listed here, on this device only.
      </Empty>
    );
  }
  return (
    <>
      <div className="row apart">
        <p className="muted small grow">Kept on this device only, and never exported.</p>
        <Button kind="danger" onClick={() => void clearHistory()}>
          Clear history
        </Button>
      </div>
      <ul className="list" aria-label="Opened lately">
        {history.map((opened) => (
          <li key={opened.id}>
            <SubjectRow {...opened} />
          </li>
        ))}
      </ul>
    </>
  );
}
