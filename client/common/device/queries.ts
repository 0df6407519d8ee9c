// React Query's options for a route. The key comes from the request, so two screens that ask the same share a reply.
import type { QueryKey } from '@tanstack/react-query';
import type { InputArgument, ItemOf, ListName, ReplyOf, RouteName } from '../../../shared/contract/routes.ts';
import { requestOf } from '../../../shared/platform/request.ts';
import { apiList, send } from './api.ts';

interface RelayQuery<Data> {
  queryKey: QueryKey;
  queryFn: (context: { signal: AbortSignal }) => Promise<Data>;
}

interface Refetching {
  /** Values that are not sent, but whose change means that the reply is asked for again. */
  refetchOn?: unknown[];
}

export function relayQuery<Name extends RouteName>(
  name: Name,
  ...[input]: InputArgument<Name, Refetching>
): RelayQuery<ReplyOf<Name>> {
  const request = requestOf(name, input);
  return {
    queryKey: [name, request, ...(input?.refetchOn ?? [])],
    queryFn: ({ signal }) => send(request, { signal }) as Promise<ReplyOf<Name>>,
  };
}

/** Every item of a paged list, as one query. */
export function listQuery<Name extends ListName>(
  name: Name,
  { refetchOn = [] }: Refetching = {},
): RelayQuery<ItemOf<Name>[]> {
  return { queryKey: [name, 'all', ...refetchOn], queryFn: () => apiList(name) };
}
