import { queryOptions, useMutation, useQueryClient, type UseMutationResult } from '@tanstack/react-query';
import type { ModelsView, Task } from '../../../shared/understanding/profile.ts';
import { api } from '../../common/device/api.ts';

export const TASK_NAMES: Record<Task, string> = {
  chat: 'Summaries',
  speech: 'Speech-to-text',
  embeddings: 'Search by meaning',
};

export const modelsQuery = queryOptions({ queryKey: ['models'], queryFn: () => api<ModelsView>('GET', '/api/models') });

export type Change = [method: 'PUT' | 'DELETE', path: string, body?: unknown];

/** Sends changes in order. Each is answered with the whole new state, which then stands for the query's. */
export function useModelsChange(onDone?: () => void): UseMutationResult<void, Error, Change[]> {
  const client = useQueryClient();
  return useMutation({
    async mutationFn(changes: Change[]) {
      for (const [method, path, body] of changes) {
        client.setQueryData(modelsQuery.queryKey, await api<ModelsView>(method, `/api/models/${path}`, body));
      }
    },
    onSuccess: onDone,
  });
}
