import type { ReactNode } from 'react';
import { useActions, useFact } from '../../common/device/hooks.ts';
import { Button } from '../../common/ui/controls.tsx';
import { Failure } from '../../common/ui/states.tsx';
import { useStartJob } from './use-start-job.ts';

const LABEL = 'Add the sample show';

export function SampleOffer(): ReactNode {
  const stack = useFact('stack');
  const isWaiting = useActions('job').some(({ label }) => label === LABEL);
  const { mutate, isPending, error } = useStartJob();
  if (!stack) return null;
  if (!stack.can.runSample) {
    return (
      <p className="muted small">The sample show needs the built-in pipeline, and this relay uses {stack.label}.</p>
    );
  }
  return (
    <>
      <Button busy={isPending} disabled={isWaiting} onClick={() => mutate({ label: LABEL, body: { sample: true } })}>
        Try a sample show
      </Button>
      <p className="muted small">Three short, fictional episodes. Free, with nothing to download.</p>
      <Failure error={error} />
    </>
  );
}
