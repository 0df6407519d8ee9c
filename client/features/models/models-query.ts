import { useMutation, useQueryClient, type UseMutationResult } from '@tanstack/react-query';
import type { ModelsView } from '../../../shared/contract/models.ts';
import type { Task } from '../../../shared/understanding/profile.ts';
import { relayQuery } from '../../common/device/queries.ts';

export const TASK_NAMES: Record<Task, string> = {
  chat: 'Summaries',
  speech: 'Speech-to-text',
  embeddings: 'Search by meaning',
};

export const modelsQuery = relayQuery('GET /api/models');

type Change = () => Promise<ModelsView>;

/** Sends changes in order. Each reply holds the whole new state, which replaces the query's data. */
export function useModelsChange(onDone?: () => void): UseMutationResult<void, Error, Change[]> {
  const client = useQueryClient();
  return useMutation({
    async mutationFn(changes: Change[]) {
      for (const change of changes) client.setQueryData(modelsQuery.queryKey, await change());
    },
    onSuccess: onDone,
  });
}
