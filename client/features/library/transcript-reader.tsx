import { ChevronDown, ChevronUp, LocateFixed } from 'lucide-react';
import {
  useCallback,
  useDeferredValue,
  useEffect,
  useEffectEvent,
  useMemo,
  useState,
  useSyncExternalStore,
  type KeyboardEvent,
  type ReactNode,
} from 'react';
import { useSearchParams } from 'react-router';
import type { Episode } from '../../../shared/contract/episodes.ts';
import { useStore } from '../../common/device/hooks.ts';
import { MachineLabel } from '../../common/library/machine-label.tsx';
import { useQueryText } from '../../common/navigation/query-text.ts';
import { playFrom } from '../../common/player/play.ts';
import { playback, playhead } from '../../common/player/playback.ts';
import { Button, IconButton } from '../../common/ui/controls.tsx';
import { Notice } from '../../common/ui/states.tsx';
import { FindBox } from './find-box.tsx';
import { findQuote, findText, lineAt, nearest, type Span, type TranscriptLayout } from './transcript-layout.ts';
import { TranscriptParagraph } from './transcript-paragraph.tsx';
import { useWindowList } from './use-window-list.ts';

/** The span that the URL's `at` names, by a quote's id or by seconds. */
function spanAt(at: string | null, episode: Episode, layout: TranscriptLayout): Span | null {
  const quote = episode.insights.flatMap(({ quotes }) => quotes).find(({ id }) => id === at);
  if (quote) return findQuote(layout, quote);
  return at && Number.isFinite(Number(at)) ? lineAt(layout, Number(at)) : null;
}

/** A guess at a paragraph's height, until it has been drawn and measured. */
function heightOf(letters: number): number {
  return 48 + Math.ceil((letters * 8.5) / Math.min(680, innerWidth - 32)) * 27;
}

function MachineNote({ layout: { paragraphs } }: { layout: TranscriptLayout }): ReactNode {
  const hasDoubts = useMemo(() => paragraphs.some(({ lines }) => lines.some(({ doubtful }) => doubtful)), [paragraphs]);
  return (
    <p className="muted small">
      Some words may be misheard.
      {hasDoubts && (
        <>
          {' '}
          The machine was unsure of <span className="transcript-doubtful">dimmed stretches</span>, so they are never
          quoted.
        </>
      )}
    </p>
  );
}

export function TranscriptReader({ episode, layout }: { episode: Episode; layout: TranscriptLayout }): ReactNode {
  const { paragraphs } = layout;
  const isByMachine = episode.source === 'speech-to-text';
  const at = useSearchParams()[0].get('at');
  const asked = useMemo(() => spanAt(at, episode, layout), [at, episode, layout]);
  const [typed, type] = useQueryText('find');
  const words = useDeferredValue(typed);
  const matches = useMemo(() => findText(layout, words), [layout, words]);
  const [stepped, setStepped] = useState<{ words: string; number: number } | null>(null);
  const number = stepped?.words === words ? stepped.number : nearest(matches, asked?.from ?? 0);
  const target = matches[number] ?? asked;

  const isPlaying = useStore(playback)?.episodeId === episode.id;
  const spoken = useSyncExternalStore(playhead.subscribe, () => (isPlaying ? lineAt(layout, playhead.get()) : null));
  const [following, setFollowing] = useState(!target);
  const play = useCallback(
    (seconds: number) => {
      playFrom(episode.id, seconds);
      setFollowing(true);
    },
    [episode.id],
  );

  const { rows, top, attach } = useWindowList(paragraphs.length, (index) => {
    const { from = 0, to = 0 } = paragraphs[index] ?? {};
    return heightOf(to - from);
  });
  const indexOf = (span: Span | null | undefined): number =>
    span ? paragraphs.findIndex(({ to }) => to > span.from) : -1;
  const show = useEffectEvent((index: number) => index >= 0 && rows.scrollToIndex(index, { align: 'center' }));

  const [targetIndex, followedIndex] = [indexOf(target), following ? indexOf(spoken) : -1];
  useEffect(() => void show(targetIndex), [targetIndex, number, words]);
  useEffect(() => void show(followedIndex), [followedIndex]);
  useEffect(() => {
    const left = new AbortController();
    const takeOver = (event: Event): void => {
      const scrolls = !(event instanceof globalThis.KeyboardEvent) || /^(Arrow(Up|Down)|Page|Home|End)/.test(event.key);
      if (scrolls) setFollowing(false);
    };
    for (const event of ['wheel', 'touchmove', 'keydown'])
      addEventListener(event, takeOver, { signal: left.signal, passive: true });
    return () => left.abort();
  }, []);

  const step = (by: number): void => {
    if (matches.length === 0) return;
    setFollowing(false);
    setStepped({ words, number: (number + by + matches.length) % matches.length });
  };
  const find = (text: string): void => {
    setFollowing(false);
    type(text);
  };
  const stepOnEnter = ({ key, shiftKey }: KeyboardEvent): void => {
    if (key === 'Enter') step(shiftKey ? -1 : 1);
  };

  return (
    <>
      <div className="row transcript-bar" role="search">
        <FindBox label="Find in transcript" text={typed} onType={find} onKeyDown={stepOnEnter} />
        <span className="muted small" role="status">
          {words.trim() && (matches.length > 0 ? `${number + 1} of ${matches.length}` : 'Not found')}
        </span>
        {matches.length > 1 && (
          <span className="transcript-steps">
            <IconButton icon={ChevronUp} label="Previous match" onClick={() => step(-1)} />
            <IconButton icon={ChevronDown} label="Next match" onClick={() => step(1)} />
          </span>
        )}
        {isByMachine && (
          <p className="transcript-label">
            <MachineLabel />
          </p>
        )}
      </div>
      {isByMachine && <MachineNote layout={layout} />}
      {layout.timed.length === 0 && <Notice>This transcript has no times, so it cannot follow the audio.</Notice>}
      <article ref={attach} className="transcript" aria-label="Transcript" style={{ height: rows.getTotalSize() }}>
        {rows.getVirtualItems().map(({ index, start }) => {
          const paragraph = paragraphs[index];
          return (
            paragraph && (
              <div key={index} ref={rows.measureElement} data-index={index} style={{ top: start - top }}>
                <TranscriptParagraph
                  episodeId={episode.id}
                  hasAudio={episode.hasAudio}
                  text={layout.text}
                  onPlay={play}
                  {...{ paragraph, matches, target, spoken }}
                />
              </div>
            )
          );
        })}
      </article>
      {spoken && !following && (
        <div className="transcript-follow">
          <Button kind="primary" icon={LocateFixed} onClick={() => setFollowing(true)}>
            Follow along
          </Button>
        </div>
      )}
    </>
  );
}
