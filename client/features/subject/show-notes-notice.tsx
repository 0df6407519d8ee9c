import { useMutation, useQuery } from '@tanstack/react-query';
import { Sparkles } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Episode } from '../../../shared/contract/episodes.ts';
import { paths } from '../../../shared/platform/paths.ts';
import { dollars } from '../../../shared/platform/text/format.ts';
import { act } from '../../common/device/actions.ts';
import { db } from '../../common/device/database.ts';
import { useFact, useIsOperator } from '../../common/device/hooks.ts';
import { useLiveQuery } from '../../common/device/live-query.ts';
import { relayQuery } from '../../common/device/queries.ts';
import { ListenOffer } from '../../common/library/listen-offer.tsx';
import { Button } from '../../common/ui/controls.tsx';
import { Failure, Notice } from '../../common/ui/states.tsx';

/** Offers to do the episode again with the speech-to-text provider, if the relay has one. */
function Upgrade({ episode: { id, feedId, title, durationSeconds } }: { episode: Episode }): ReactNode {
  const { data: models } = useQuery(relayQuery('GET /api/models'));
  const upgrade = useMutation({
    mutationFn: () =>
      act('POST /api/jobs', {
        kind: 'job',
        label: `Upgrade ${title}`,
        body: { feedId, episodeKeys: [id], redo: true },
      }),
  });
  if (upgrade.data?.state === 'waiting') return <Notice>The upgrade starts once the relay is back.</Notice>;
  if (upgrade.data) {
    return (
      <Notice tone="accent">
        The upgrade has started. <Link to={paths.job(upgrade.data.reply.id)}>Follow it</Link>
      </Notice>
    );
  }
  if (!models?.profiles.find((profile) => profile.id === models.activeId)?.speech) return null;
  const hourly = models.hourlyUsd.withoutTranscript;
  const price = hourly && durationSeconds ? ` (${dollars((hourly * durationSeconds) / 3600)})` : '';
  return (
    <>
      <Failure error={upgrade.error} />
      <Button icon={Sparkles} busy={upgrade.isPending} onClick={() => upgrade.mutate()}>
        Upgrade with speech-to-text{price}
      </Button>
    </>
  );
}

export function ShowNotesNotice({ episode }: { episode: Episode }): ReactNode {
  const isOperator = useIsOperator();
  const usesModels = useFact('stack')?.can.useModels;
  const isFollowed = useLiveQuery(() => db.subscriptions.get(episode.feedId), [episode.feedId]);
  return (
    <>
      <Notice tone="warn">
        <strong>From show notes.</strong> This episode has no transcript, so nothing here is a quote of what was said.
      </Notice>
      {episode.notice && <Notice>{episode.notice}</Notice>}
      {isOperator && usesModels && isFollowed && episode.hasAudio && <Upgrade episode={episode} />}
      <ListenOffer key={episode.id} feedId={episode.feedId} episodeId={episode.id} title={episode.title} />
    </>
  );
}
