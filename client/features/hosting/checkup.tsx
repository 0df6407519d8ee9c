import { useMutation } from '@tanstack/react-query';
import { CircleCheck, CircleX, Stethoscope, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { apiList } from '../../common/device/api.ts';
import { Button } from '../../common/ui/controls.tsx';
import { Sheet } from '../../common/ui/sheet.tsx';
import { Failure } from '../../common/ui/states.tsx';

const MARKS = {
  ok: <CircleCheck color="var(--good)" role="img" aria-label="Fine" />,
  warning: <TriangleAlert color="var(--warn)" role="img" aria-label="Warning" />,
  error: <CircleX color="var(--bad)" role="img" aria-label="Problem" />,
};

export function Checkup(): ReactNode {
  const checks = useMutation({ mutationFn: () => apiList('GET /api/hosting/checks') });
  return (
    <>
      <Failure error={checks.error} />
      <div className="row">
        <Button icon={Stethoscope} busy={checks.isPending} onClick={() => checks.mutate()}>
          Check the set-up
        </Button>
      </div>
      {checks.data && (
        <Sheet title="Set-up" onClose={checks.reset}>
          <ul className="plain-list column">
            {checks.data.map(({ name, level, detail, fix }) => (
              <li key={name} className="row">
                {MARKS[level]}
                <div className="grow">
                  <strong>{name}</strong>
                  <p className="muted small">{detail}</p>
                  {fix && <p className="small">{fix}</p>}
                </div>
              </li>
            ))}
          </ul>
        </Sheet>
      )}
    </>
  );
}
