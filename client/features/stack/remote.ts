// Reading and changing one part of a remote stack. A change answers with the part as it then is.
import {
  useMutation,
  useQuery,
  useQueryClient,
  type UseMutationResult,
  type UseQueryResult,
} from '@tanstack/react-query';
import { api } from '../../common/device/api.ts';

type Part = '' | '/feeds' | '/config' | '/schedules' | '/index';

interface Change {
  method: 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  /** Under `/api/remote`. */
  path: string;
  body?: unknown;
}

export function usePart<Value>(
  part: Part,
  everyMs?: (value: Value | undefined) => number | false,
): UseQueryResult<Value> {
  return useQuery({
    queryKey: ['remote', part],
    queryFn: ({ signal }) => api<Value>('GET', `/api/remote${part}`, undefined, { signal }),
    refetchInterval: everyMs && (({ state }) => everyMs(state.data)),
    retry: false,
  });
}

/** `stale` names the other parts that the change touches. */
export function useChange(part: Part, ...stale: Part[]): UseMutationResult<unknown, Error, Change> {
  const client = useQueryClient();
  return useMutation({
    mutationFn: ({ method, path, body }: Change) => api<unknown>(method, `/api/remote${path}`, body),
    onSuccess: async (value) => {
      await client.cancelQueries({ queryKey: ['remote', part] });
      client.setQueryData(['remote', part], value);
      for (const other of stale) void client.invalidateQueries({ queryKey: ['remote', other] });
    },
  });
}
