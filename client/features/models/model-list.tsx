// The provider's own list of models in the profile sheet: fetching it, and choosing from it.
import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { List } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Listing } from '../../../shared/contract/models.ts';
import { count } from '../../../shared/platform/text/format.ts';
import type { ProviderId, Task } from '../../../shared/understanding/profile.ts';
import { retirementInWords } from '../../../shared/understanding/retirement.ts';
import { api } from '../../common/device/api.ts';
import { Button } from '../../common/ui/controls.tsx';
import { Failure, Notice } from '../../common/ui/states.tsx';
import { TASK_NAMES } from './models-query.ts';
import type { Server } from './profile-draft.ts';

interface Source {
  profileId: string;
  server: Server;
}

function useListing({ profileId, server }: Source, enabled: boolean): UseQueryResult<Listing> {
  const { provider, url, key } = server;
  return useQuery({
    queryKey: ['model listing', profileId, url],
    queryFn: ({ signal }) =>
      api('POST /api/models/listings', { body: { profileId, provider, url, key: key || undefined }, signal }),
    enabled,
    retry: false,
    staleTime: Infinity,
    gcTime: 0,
  });
}

/** Only a saved address is asked without a tap, so that a key never goes to one that is half typed. */
export function FetchList({ isSaved, ...source }: Source & { isSaved: boolean }): ReactNode {
  const { data, error, isFetching, refetch } = useListing(source, isSaved && !source.server.key);
  if (data?.models.length)
    return <p className="muted small">The provider lists {count(data.models.length, 'model')}.</p>;
  return (
    <>
      {data && <Notice tone="warn">There is no list: {data.fault ?? 'the server has no models'}.</Notice>}
      <Failure error={error} />
      <Button icon={List} busy={isFetching} disabled={!source.server.url} onClick={() => void refetch()}>
        List its models
      </Button>
    </>
  );
}

/** A list does not say what a model does, so its name has to. */
function seemsFor(task: Task, provider: ProviderId, name: string): boolean {
  if (task === 'embeddings') return name.includes('embed');
  if (/embed|tts|image|dall-e|veo|sora|realtime|live|moderation/.test(name)) return false;
  const hears = /whisper|transcribe/.test(name);
  return task === 'speech' ? hears || provider === 'gemini' : !hears;
}

export function ChooseModel(props: Source & { task: Task; onChoose: (model: string) => void }): ReactNode {
  const { task, server, onChoose } = props;
  const models = useListing(props, false).data?.models ?? [];
  if (models.length === 0) return null;
  const group = (label: string, isLikely: boolean): ReactNode => {
    const members = models.filter(({ name }) => seemsFor(task, server.provider, name) === isLikely);
    return (
      members.length > 0 && (
        <optgroup label={label}>
          {members.map(({ name, shutdownDate: date }) => (
            <option key={name} value={name}>
              {date ? retirementInWords({ model: name, date }) : name}
            </option>
          ))}
        </optgroup>
      )
    );
  };
  return (
    <select
      aria-label={`Choose from the list for ${TASK_NAMES[task]}`}
      value=""
      onChange={(event) => onChoose(event.target.value)}
    >
      <option value="" disabled>
        Choose from the list…
      </option>
      {group('Likely for this task', true)}
      {group('Other models', false)}
    </select>
  );
}
