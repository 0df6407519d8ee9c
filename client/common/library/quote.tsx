import './quote.css';
import { Play, ScrollText } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Episode, Quote } from '../../../shared/contract/episodes.ts';
import { paths } from '../../../shared/platform/paths.ts';
import { clock } from '../../../shared/platform/text/format.ts';
import { playFrom } from '../player/play.ts';
import { MachineLabel } from './machine-label.tsx';

interface QuoteBlockProps {
  /** An episode's card is enough. Audio and a transcript are then assumed to exist. */
  episode: Pick<Episode, 'id' | 'source'> & Partial<Pick<Episode, 'hasAudio' | 'hasTranscript'>>;
  quote: Pick<Quote, 'text' | 'startSeconds' | 'speaker'> & { id?: string };
  /** Content to show instead of the quote's plain text, such as the text with highlights. */
  children?: ReactNode;
}

/** What somebody said. A tap plays it or, with no audio or no known moment, opens the transcript at it. */
export function QuoteBlock({ episode, quote, children }: QuoteBlockProps): ReactNode {
  const { startSeconds, speaker } = quote;
  const playable = startSeconds !== null && episode.hasAudio !== false;
  const transcriptPath =
    episode.hasTranscript !== false && paths.transcript(episode.id, { at: quote.id ?? startSeconds?.toString() });
  const content = (
    <>
      <span className="quote-text" dir="auto">
        {children ?? quote.text}
      </span>
      <span className="quote-credit">
        {startSeconds !== null && (
          <span className="quote-time">
            {playable && <Play size={11} aria-label="Play from" role="img" />}
            {clock(startSeconds)}
          </span>
        )}
        {speaker && <span className="one-line">{speaker}</span>}
        {episode.source === 'speech-to-text' && <MachineLabel />}
      </span>
    </>
  );
  return (
    <blockquote className="quote">
      {playable ? (
        <button type="button" className="quote-body" onClick={() => playFrom(episode.id, startSeconds)}>
          {content}
        </button>
      ) : transcriptPath ? (
        <Link className="quote-body" to={transcriptPath}>
          {content}
        </Link>
      ) : (
        <p className="quote-body">{content}</p>
      )}
      {transcriptPath && (
        <Link
          className="icon-button"
          to={transcriptPath}
          aria-label="Read it in the transcript"
          title="Read it in the transcript"
        >
          <ScrollText size={17} aria-hidden />
        </Link>
      )}
    </blockquote>
  );
}
