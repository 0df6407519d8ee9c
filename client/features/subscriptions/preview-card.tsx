import { Lock } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import type { Choice, FeedPreview } from '../../../shared/contract/previews.ts';
import { addingInWords } from '../../../shared/corpus/feeds/following.ts';
import { newestFirst } from '../../../shared/corpus/feeds/order.ts';
import { count, date, dollars } from '../../../shared/platform/text/format.ts';
import { Segments } from '../../common/ui/controls.tsx';
import { Cover } from '../../common/ui/cover.tsx';
import { Badge, Notice } from '../../common/ui/states.tsx';
import { ListeningEstimate } from './listening-estimate.tsx';
import { StartButton } from './start-button.tsx';

const USUAL_AMOUNT = 5;
const LISTED = 5;

function nameOf({ kind, maxEpisodes }: Choice): string {
  if (kind === 'linked') return 'This one';
  return kind === 'all' ? `All ${maxEpisodes.toLocaleString('en-US')}` : String(maxEpisodes);
}

function usualChoice(choices: Choice[]): number {
  const index = choices.findIndex(({ kind, maxEpisodes }) => kind !== 'newest' || maxEpisodes === USUAL_AMOUNT);
  return Math.max(0, index);
}

function transcriptsInWords({ episodes }: FeedPreview): string {
  const having = episodes.filter(({ transcriptUrls }) => transcriptUrls.length > 0).length;
  if (having === 0) return 'no transcripts';
  if (having === episodes.length) return having === 1 ? 'with a transcript' : 'all with transcripts';
  return `${having.toLocaleString('en-US')} with ${having === 1 ? 'a transcript' : 'transcripts'}`;
}

function Estimate({ choice, hasAudio }: { choice: Choice; hasAudio: boolean }): ReactNode {
  const { maxEpisodes, fresh, estimateUsd } = choice;
  const inLibrary = maxEpisodes - fresh;
  const cost =
    estimateUsd === 0
      ? 'Free'
      : `${estimateUsd !== null && estimateUsd >= 0.005 ? 'about ' : ''}${dollars(estimateUsd)}`;
  return (
    <div className="column tight" aria-live="polite">
      <p className="row apart">
        <span>Estimated cost</span>
        <strong>{cost}</strong>
      </p>
      <ListeningEstimate choice={choice} hasAudio={hasAudio} />
      {inLibrary > 0 && (
        <p className="muted small">{count(inLibrary, 'episode is', 'episodes are')} in your library already.</p>
      )}
    </div>
  );
}

export function PreviewCard({ feed, isAlone }: { feed: FeedPreview; isAlone: boolean }): ReactNode {
  const { title, author, about, coverUrl, isPrivate, episodes, linkedEpisode, choices, adding, notices } = feed;
  const [index, setIndex] = useState(usualChoice(choices));
  const choice = choices[index]!;
  const { kind, input, maxEpisodes, fresh } = choice;
  const newest = useMemo(() => newestFirst(episodes).slice(0, LISTED), [episodes]);
  const listed = kind === 'linked' ? episodes.filter((one) => one.title === linkedEpisode) : newest;
  return (
    <section className="card column" aria-label={title}>
      <div className="feeds-head">
        <Cover title={title} src={coverUrl} size={88} />
        <div className="grow column tight">
          <h2 className="clamp" dir="auto">
            {title}
          </h2>
          {author && author !== title && (
            <p className="muted one-line" dir="auto">
              {author}
            </p>
          )}
          <p className="small">
            {count(episodes.length, 'episode')}, {transcriptsInWords(feed)}
          </p>
          {isPrivate && (
            <p>
              <Badge>
                <Lock size={12} aria-hidden /> Private
              </Badge>
            </p>
          )}
        </div>
      </div>
      {about && isAlone && (
        <p className="muted small clamp" dir="auto">
          {about}
        </p>
      )}
      {notices.map((notice) => (
        <Notice key={notice} tone="warn">
          {notice}
        </Notice>
      ))}
      <div className="column feeds-start">
        {choices.length > 1 && (
          <div className="field">
            <span>How many of the newest episodes?</span>
            <Segments
              label="How many episodes"
              options={Object.fromEntries(choices.map(nameOf).entries())}
              value={String(index)}
              onChange={(value) => setIndex(Number(value))}
            />
          </div>
        )}
        <Estimate choice={choice} hasAudio={episodes.some(({ audioUrl }) => audioUrl)} />
        <StartButton
          order={{ input, maxEpisodes }}
          label={`Add ${count(fresh, 'episode')} of ${title}`}
          stay={!isAlone}
        >
          {fresh > 0 ? `Add ${count(fresh, 'episode')}` : 'Look for new episodes'}
        </StartButton>
        {adding && <p className="muted small">Earshot follows the shows that you add. {addingInWords(adding)}</p>}
      </div>
      {isAlone && (
        <ul className="plain-list feeds-episodes small" aria-label="First to be added">
          {listed.slice(0, maxEpisodes).map((episode, position) => (
            <li key={position}>
              <span className="grow clamp" dir="auto">
                {episode.title}
              </span>
              <time className="muted">{date(episode.publishedAt)}</time>
            </li>
          ))}
          {maxEpisodes > LISTED && <li className="muted">and {(maxEpisodes - LISTED).toLocaleString('en-US')} more</li>}
        </ul>
      )}
    </section>
  );
}
