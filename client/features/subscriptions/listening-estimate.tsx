// What will become of a preview's episodes that have no transcript.
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Choice } from '../../../shared/contract/previews.ts';
import { count, duration } from '../../../shared/platform/text/format.ts';
import { useFact } from '../../common/device/hooks.ts';
import { relayQuery } from '../../common/device/queries.ts';
import { roughly } from '../../common/library/job-progress.tsx';
import { Notice } from '../../common/ui/states.tsx';

const lacking = (amount: number): string => `${count(amount, 'episode has', 'episodes have')} no transcript.`;

function Listened({ without, listening }: { without: number; listening: NonNullable<Choice['listening']> }): ReactNode {
  const { data: listener, isPending } = useQuery(relayQuery('GET /api/listening'));
  const { episodes, audioSeconds } = listening;
  if (listener?.problem) {
    return (
      <Notice tone="warn">
        {lacking(without)} Earshot cannot listen just now, so it works from the show notes. {listener.problem}
      </Notice>
    );
  }
  const seconds = listening.seconds ?? (audioSeconds && listener?.speed && audioSeconds / listener.speed);
  const all = without === 1 ? 'it' : 'them';
  const sentences = [
    lacking(without),
    `Earshot adds ${all} at once from the show notes, then listens to`,
    `${episodes < without ? `the newest ${episodes}` : all}${audioSeconds ? ` (${duration(audioSeconds)} of audio)` : ''}.`,
    episodes < without && 'The rest are a tap away.',
    listener?.isEnglishOnly && 'Its speech model knows only English.',
  ];
  return (
    <>
      {Boolean(seconds || (audioSeconds && isPending)) && (
        <p className="row apart">
          <span>Listening on this relay</span>
          {seconds ? <strong>{roughly(seconds)}</strong> : <span className="muted">Measuring…</span>}
        </p>
      )}
      <p className="muted small">{sentences.filter(Boolean).join(' ')}</p>
    </>
  );
}

function NotListened({ without, hasAudio }: { without: number; hasAudio: boolean }): ReactNode {
  const canListen = useFact('stack')?.can.listen;
  const { data: models } = useQuery({ ...relayQuery('GET /api/models'), enabled: Boolean(canListen) && hasAudio });
  const outlook = (): string | undefined => {
    if (!canListen) return undefined;
    if (!hasAudio) return 'With no audio to listen to, Earshot works from the show notes.';
    if (!models) return undefined;
    return models.profiles.find(({ id }) => id === models.activeId)?.speech
      ? 'Your speech-to-text provider transcribes the audio.'
      : 'Earshot works from the show notes, and listening is then a tap away.';
  };
  return (
    <p className="muted small">
      {lacking(without)} {outlook()}
    </p>
  );
}

export function ListeningEstimate({ choice, hasAudio }: { choice: Choice; hasAudio: boolean }): ReactNode {
  const without = choice.fresh - choice.withTranscript;
  if (choice.listening) return <Listened without={without} listening={choice.listening} />;
  return without > 0 && <NotListened without={without} hasAudio={hasAudio} />;
}
