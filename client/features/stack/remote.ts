// Changing one part of a remote stack. A change answers with the part as it then is.
import { useMutation, useQueryClient, type UseMutationResult } from '@tanstack/react-query';
import type { ReplyOf, RouteName } from '../../../shared/contract/routes.ts';
import { relayQuery } from '../../common/device/queries.ts';

type Part = Extract<RouteName, `GET /api/remote${string}`>;

/** A change is a function that sends it. `stale` names the other parts that it touches. */
export function useChange<Changed extends Part>(
  part: Changed,
  ...stale: Part[]
): UseMutationResult<ReplyOf<Changed>, Error, () => Promise<ReplyOf<Changed>>> {
  const client = useQueryClient();
  return useMutation({
    mutationFn: (change) => change(),
    onSuccess: async (value) => {
      const { queryKey } = relayQuery<Part>(part);
      await client.cancelQueries({ queryKey });
      client.setQueryData<unknown>(queryKey, value);
      for (const other of stale) void client.invalidateQueries(relayQuery(other));
    },
  });
}
