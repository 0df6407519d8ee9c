import './library.css';
import './transcript.css';
import { CircleArrowDown, CircleCheck, CloudOff, Info, ScrollText } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { useParams } from 'react-router';
import { paths } from '../../../shared/platform/paths.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { isUnreachable } from '../../common/device/api.ts';
import { db } from '../../common/device/database.ts';
import { useLiveQuery } from '../../common/device/live-query.ts';
import { removeTranscripts, storeTranscript } from '../../common/device/transcripts.ts';
import { useOpenSubject } from '../../common/navigation/subject.ts';
import { Button, IconButton } from '../../common/ui/controls.tsx';
import { Screen } from '../../common/ui/screen.tsx';
import { Empty, Failure, Loading } from '../../common/ui/states.tsx';
import { toast, toastFailure } from '../../common/ui/toast.ts';
import { layOut } from './transcript-layout.ts';
import { TranscriptReader } from './transcript-reader.tsx';
import { useTranscript } from './use-transcript.ts';

function NoTranscript({ inLibrary }: { inLibrary: boolean }): ReactNode {
  return inLibrary ? (
    <Empty icon={ScrollText} title="This episode has no transcript">
      Its summary and topics are under “About this episode”, above.
    </Empty>
  ) : (
    <Empty icon={ScrollText} title="This episode is not in your library">
      It may have been removed, or the link may be from another library.
    </Empty>
  );
}

function Transcript({ id }: { id: string }): ReactNode {
  const openSubject = useOpenSubject();
  const episode = useLiveQuery(async () => (await db.episodes.get(id)) ?? null, [id]);
  const { segments, isStored, error, retry } = useTranscript(id, episode);
  const layout = useMemo(() => segments && layOut(segments), [segments]);

  const toggleStored = async (): Promise<void> => {
    await (isStored ? removeTranscripts([id]) : storeTranscript(id, { segments: segments ?? [] }));
    toast(isStored ? 'Removed from this device' : 'Kept for offline use');
  };
  const actions = episode && (
    <>
      {segments && (
        <IconButton
          icon={isStored ? CircleCheck : CircleArrowDown}
          label="Keep offline"
          aria-pressed={isStored}
          onClick={() => void toggleStored().catch(toastFailure)}
        />
      )}
      <IconButton icon={Info} label="About this episode" onClick={() => openSubject(id)} />
    </>
  );

  const body = (): ReactNode => {
    if (episode === undefined) return <Loading />;
    if (episode && layout?.text) return <TranscriptReader episode={episode} layout={layout} />;
    const isNone = error instanceof Problem && error.status === 404;
    if (isNone || (episode ? layout || !episode.hasTranscript : error))
      return <NoTranscript inLibrary={Boolean(episode)} />;
    if (!isUnreachable(error))
      return error ? <Failure error={error} retry={retry} /> : <Loading>Fetching the transcript…</Loading>;
    return (
      <Empty
        icon={CloudOff}
        title="This transcript is not on this device"
        action={<Button onClick={() => void retry()}>Try again</Button>}
      >
        It opens as soon as the relay can be reached. To read a show with no connection, keep its transcripts offline.
      </Empty>
    );
  };
  return (
    <Screen title={episode?.title ?? 'Transcript'} back={paths.subject(id)} actions={actions}>
      {body()}
    </Screen>
  );
}

export default function TranscriptScreen(): ReactNode {
  const { id = '' } = useParams();
  return <Transcript key={id} id={id} />;
}
