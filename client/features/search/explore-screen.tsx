import { relayQuery } from '../../common/device/queries.ts';
import './search.css';
import { useQuery } from '@tanstack/react-query';
import { MessageCircleQuestion, SearchX } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Link } from 'react-router';
import { paths } from '../../../shared/platform/paths.ts';
import { repeatsAQuote } from '../../../shared/corpus/episode.ts';
import { tally } from './tally.ts';
import { count, date } from '../../../shared/platform/text/format.ts';
import { db } from '../../common/device/database.ts';
import { useIsOnline, useIsOperator } from '../../common/device/hooks.ts';
import { useLiveQuery } from '../../common/device/live-query.ts';
import { useQueryText } from '../../common/navigation/query-text.ts';
import { useOpenSubject } from '../../common/navigation/subject.ts';
import { Chip, Segments } from '../../common/ui/controls.tsx';
import { QuoteBlock } from '../../common/library/quote.tsx';
import { Screen, Section } from '../../common/ui/screen.tsx';
import { Empty, Loading, Notice } from '../../common/ui/states.tsx';
import { findingsOf, groupFindings, readQuestion, speakerOf, type Finding, type Grouping } from './explore.ts';
import { Highlight } from './highlight.tsx';
import { QueryBox } from './query-box.tsx';
import { TopicIdeas } from './topic-ideas.tsx';
import { useSearchResult, useSearch } from './use-device-search.ts';
import { WrittenAnswer } from './written-answer.tsx';

const GROUPINGS: Record<Grouping, string> = { topic: 'By topic', speaker: 'By speaker' };

function FindingCard({ finding: { episode, insight }, terms }: { finding: Finding; terms: string[] }): ReactNode {
  const openSubject = useOpenSubject();
  return (
    <li className="card column">
      {!repeatsAQuote(insight) && (
        <p dir="auto">
          <Highlight text={insight.text} terms={terms} />
        </p>
      )}
      {insight.quotes.slice(0, 2).map((quote) => (
        <QuoteBlock key={quote.id} episode={episode} quote={quote}>
          <Highlight text={quote.text} terms={terms} />
        </QuoteBlock>
      ))}
      <button type="button" className="explore-origin small" data-result onClick={() => openSubject(insight.id)}>
        {episode.title}
        <span className="muted">
          {' '}
          · {episode.feedTitle} · {date(episode.publishedAt)}
        </span>
      </button>
    </li>
  );
}

function AnswerCard({
  question,
  about,
  findings,
  terms,
}: {
  question: string;
  about: string;
  findings: Finding[];
  terms: string[];
}): ReactNode {
  const [grouping, setGrouping] = useState<Grouping>('topic');
  const [voice, setVoice] = useState<string | null>(null);
  const mayAsk = [useIsOperator(), useIsOnline()].every(Boolean);
  const writing = useQuery({
    ...relayQuery('GET /api/answers'),
    enabled: mayAsk,
  });
  const voices = tally(findings, speakerOf).slice(0, 6);
  const chosen = voices.some(([name]) => name === voice) ? voice : null;
  const shown = findings.filter((finding) => !chosen || speakerOf(finding) === chosen);
  const episodes = [...new Set(findings.map(({ episode }) => episode))];
  return (
    <>
      <section className="card column" aria-label="Answer">
        <h2>What your podcasts say about “{about}”</h2>
        <p className="muted">
          {count(findings.length, 'insight')}, each backed by a quote, from {count(episodes.length, 'episode')} of{' '}
          {count(new Set(episodes.map(({ feedId }) => feedId)).size, 'show')}.
        </p>
        {voices.length > 0 && (
          <div role="group" aria-label="Top voices">
            <h3 className="muted small">Top voices</h3>
            <div className="chips">
              {voices.map(([name, amount]) => (
                <Chip key={name} pressed={name === chosen} onClick={() => setVoice(name === chosen ? null : name)}>
                  {name} · {amount}
                </Chip>
              ))}
            </div>
          </div>
        )}
        {mayAsk && writing.data?.available && <WrittenAnswer key={question} question={question} findings={findings} />}
      </section>
      <Segments label="Group" options={GROUPINGS} value={grouping} onChange={setGrouping} />
      {groupFindings(shown, grouping).map(([name, group]) => (
        <Section key={name} title={name}>
          <ul className="column plain-list">
            {group.map((finding) => (
              <FindingCard key={finding.insight.id} finding={finding} terms={terms} />
            ))}
          </ul>
        </Section>
      ))}
    </>
  );
}

export default function ExploreScreen(): ReactNode {
  const [text, setText] = useQueryText('q');
  const { about, speaker } = readQuestion(text);
  useSearch({ query: about, filters: { grounded: true, speaker, limit: 40 }, types: ['insight', 'quote'] });
  const answer = useSearchResult();
  const found = answer?.found;
  const read = useLiveQuery(async () => {
    const episodes = await db.episodes.bulkGet([...new Set(found?.hits.flatMap((hit) => hit.episodeId ?? []))]);
    return {
      found,
      findings: findingsOf(
        found?.hits ?? [],
        episodes.filter((episode) => episode !== undefined),
      ),
    };
  }, [found]);
  const settled = answer?.question.query === about && answer.left === 0 && read?.found === found;

  const inTranscripts = (
    <Link className="button" to={paths.search(about)}>
      Search everything instead
    </Link>
  );
  return (
    <Screen title="Search">
      <div className="column">
        <QueryBox
          label="Question"
          placeholder="What do my podcasts say about…"
          text={text}
          onChange={setText}
          onSubmit={() => undefined}
        />
      </div>
      {!about ? (
        <>
          <Empty icon={MessageCircleQuestion} title="Ask your podcasts">
            Name a subject, and get what was said about it, with the quotes that prove it.
          </Empty>
          <TopicIdeas pathOf={paths.explore} />
        </>
      ) : read && read.findings.length > 0 ? (
        <>
          {read.found?.match === 'some' && (
            <Notice action={inTranscripts}>No insight has all of those words. These have some of them.</Notice>
          )}
          <AnswerCard question={text} about={about} findings={read.findings} terms={read.found?.terms ?? []} />
        </>
      ) : settled ? (
        <Empty icon={SearchX} title={`No insight is about “${about}”`} action={inTranscripts}>
          It may still have come up in passing.
        </Empty>
      ) : (
        <Loading>Looking…</Loading>
      )}
    </Screen>
  );
}
