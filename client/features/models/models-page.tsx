import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useFact } from '../../common/device/hooks.ts';
import { Failure, Loading, Notice } from '../../common/ui/states.tsx';
import { BudgetCard } from './budget-card.tsx';
import { modelsQuery } from './models-query.ts';
import { Prices } from './prices.tsx';
import { Profiles } from './profiles.tsx';
import './models.css';

export default function ModelsPage(): ReactNode {
  const models = useQuery(modelsQuery);
  const isRemote = useFact('stack')?.can.proxy;
  return (
    <>
      <BudgetCard />
      {isRemote && (
        <Notice>Your stack reads episodes with its own models. A profile here only writes answers in Explore.</Notice>
      )}
      {models.isPending && <Loading />}
      <Failure error={models.error} retry={models.refetch} />
      {models.data && <Profiles view={models.data} />}
      {models.data && models.data.profiles.length > 0 && <Prices view={models.data} />}
    </>
  );
}
