// The views of an insight and of a quote. Each shows the other, and the episode that they come from.
import type { ReactNode } from 'react';
import type { Episode, Quote } from '../../../shared/contract/episodes.ts';
import { cardOf, repeatsAQuote } from '../../../shared/corpus/episode.ts';
import { EpisodeRow } from '../../common/library/episode-row.tsx';
import { QuoteBlock } from '../../common/library/quote.tsx';
import { useOpenSubject } from '../../common/navigation/subject.ts';
import { Section } from '../../common/ui/screen.tsx';
import { NoteSection } from './note-section.tsx';
import { Actions, Grounding, InsightCard, Mentions } from './parts.tsx';
import type { SubjectOf } from './read-subject.ts';

function Origin({ episode, quotes }: { episode: Episode; quotes: Quote[] }): ReactNode {
  const speakers = episode.people.filter(({ id }) => quotes.some(({ speakerId }) => speakerId === id));
  return (
    <>
      <Mentions title="Said by" mentions={speakers.map(({ id, name }) => ({ id, label: name }))} />
      <Section title="From the episode">
        <div className="list">
          <EpisodeRow card={cardOf(episode)} />
        </div>
      </Section>
    </>
  );
}

export function InsightView({ subject }: { subject: SubjectOf<'insight'> }): ReactNode {
  const openSubject = useOpenSubject();
  const { episode, insight } = subject;
  // With no model an insight is the sentence that was said, which need not be shown twice.
  const isItsQuote = repeatsAQuote(insight);
  const quotes = (
    <ul className="list">
      {insight.quotes.map((quote) => (
        <li key={quote.id} className="subject-insight">
          <QuoteBlock episode={episode} quote={quote} />
          <button type="button" className="button quiet subject-more" onClick={() => openSubject(quote.id)}>
            Open this quote
          </button>
        </li>
      ))}
    </ul>
  );
  return (
    <>
      <div className="column">
        <h2 className={isItsQuote ? 'unseen' : 'subject-statement'} dir="auto">
          {insight.text}
        </h2>
        {isItsQuote && quotes}
        <Grounding episode={episode} insight={insight} />
        <Actions subject={subject} />
      </div>
      {!isItsQuote && insight.quotes.length > 0 && <Section title="What was said">{quotes}</Section>}
      <Mentions title="Topics" mentions={episode.topics.filter(({ id }) => insight.topicIds.includes(id))} />
      <Origin episode={episode} quotes={insight.quotes} />
      <NoteSection id={subject.id} label={subject.label} />
    </>
  );
}

export function QuoteView({ subject }: { subject: SubjectOf<'quote'> }): ReactNode {
  const { episode, quote } = subject;
  const supported = episode.insights.filter(({ quotes }) => quotes.some(({ id }) => id === quote.id));
  return (
    <>
      <div className="column">
        <h2 className="unseen">Quote from {episode.title}</h2>
        <div className="subject-statement">
          <QuoteBlock episode={episode} quote={quote} />
        </div>
        <Actions subject={subject} />
      </div>
      <Section title="Supports">
        <ul className="list">
          {supported.map((insight) => (
            <InsightCard key={insight.id} episode={episode} insight={{ ...insight, quotes: [] }} />
          ))}
        </ul>
      </Section>
      <Origin episode={episode} quotes={[quote]} />
      <NoteSection id={subject.id} label={subject.label} />
    </>
  );
}
