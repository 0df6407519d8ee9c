import { Play } from 'lucide-react';
import { memo, type MouseEvent, type ReactNode } from 'react';
import { clock } from '../../../shared/platform/text/format.ts';
import { playback } from '../../common/player/playback.ts';
import type { Paragraph, Span } from './transcript-layout.ts';

interface ParagraphProps {
  episodeId: string;
  hasAudio: boolean;
  /** The whole transcript's text, which all the spans index into. */
  text: string;
  paragraph: Paragraph;
  matches: Span[];
  /** The match or the quote that the reader went to. */
  target: Span | null;
  spoken: Span | null;
  onPlay: (seconds: number) => void;
}

const covers = (span: Span | null, offset: number): boolean => span !== null && span.from <= offset && offset < span.to;

export const TranscriptParagraph = memo(function TranscriptParagraph(props: ParagraphProps): ReactNode {
  const { episodeId, hasAudio, text, paragraph, target, spoken, onPlay } = props;
  const { from, to, speaker, startSeconds, lines } = paragraph;
  const matches = props.matches.filter((match) => match.from < to && match.to > from);
  const edges = [...lines, ...matches, ...(target ? [target] : [])].flatMap((span) => [span.from, span.to]);
  const cuts = [...new Set(edges)].filter((cut) => cut >= from && cut < to).sort((a, b) => a - b);

  // While the episode plays, a tap on a line seeks to it. Keyboard users have the button with the time.
  const seek = ({ target }: MouseEvent): void => {
    const offset = Number((target as HTMLElement).dataset.from);
    const seconds = lines.find((line) => covers(line, offset))?.startSeconds ?? null;
    const isListening = playback.get()?.episodeId === episodeId && playback.get()?.state === 'playing';
    if (isListening && seconds !== null && getSelection()?.isCollapsed) onPlay(seconds);
  };
  return (
    <>
      {(speaker || startSeconds !== null) && (
        <div className="row transcript-byline">
          {startSeconds !== null &&
            (hasAudio ? (
              <button
                type="button"
                className="transcript-time"
                aria-label={`Play from ${clock(startSeconds)}`}
                onClick={() => onPlay(startSeconds)}
              >
                <Play size={10} aria-hidden /> {clock(startSeconds)}
              </button>
            ) : (
              <span className="muted">{clock(startSeconds)}</span>
            ))}
          {speaker && <strong className="one-line">{speaker}</strong>}
        </div>
      )}
      <p dir="auto" role="presentation" onClick={seek}>
        {cuts.map((cut, index) => {
          const Piece = covers(target, cut) || matches.some((match) => covers(match, cut)) ? 'mark' : 'span';
          const isDoubtful = lines.some((line) => line.doubtful && covers(line, cut));
          return (
            <Piece
              key={cut}
              className={isDoubtful ? 'transcript-doubtful' : undefined}
              title={isDoubtful ? 'The machine was unsure of these words.' : undefined}
              data-from={cut}
              data-target={covers(target, cut) || undefined}
              aria-current={covers(spoken, cut) ? 'time' : undefined}
            >
              {text.slice(cut, cuts[index + 1] ?? to)}
            </Piece>
          );
        })}
      </p>
    </>
  );
});
