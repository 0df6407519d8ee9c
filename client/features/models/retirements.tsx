import type { ReactNode } from 'react';
import type { ModelsView, Retirement } from '../../../shared/contract/models.ts';
import { SETTINGS_PROFILE } from '../../../shared/understanding/profile.ts';
import { retirementAdvice, retirementInWords } from '../../../shared/understanding/retirement.ts';
import { api } from '../../common/device/api.ts';
import { Button } from '../../common/ui/controls.tsx';
import { Failure, Notice } from '../../common/ui/states.tsx';
import { useModelsChange } from './models-query.ts';

/** A profile's retiring models. A saved profile can move to a successor with one tap, and keeps its keys. */
export function Retirements({ profile }: { profile: ModelsView['profiles'][number] }): ReactNode {
  const change = useModelsChange();
  const switchTo = (model: string, { tasks }: Retirement): void => {
    const { id, name, chat, speech, embeddings } = profile;
    const body = { name, chat, speech, embeddings };
    for (const task of tasks) body[task] &&= { ...body[task], model };
    change.mutate([() => api('PUT /api/models/profiles/:id', { params: { id }, body })]);
  };
  if (profile.retirements.length === 0) return null;
  return (
    <div className="models-retirements column">
      {profile.retirements.map((one) => {
        const successor = profile.id === SETTINGS_PROFILE ? null : one.successor;
        const action = successor && (
          <Button disabled={change.isPending} onClick={() => switchTo(successor, one)}>
            Switch to {successor}
          </Button>
        );
        return (
          <Notice key={one.model} tone="warn" action={action}>
            {retirementInWords(one)}. {!successor && retirementAdvice(profile, one)}
          </Notice>
        );
      })}
      <Failure error={change.error} />
    </div>
  );
}
