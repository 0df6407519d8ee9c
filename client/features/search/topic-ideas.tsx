import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { db } from '../../common/device/database.ts';
import { useLiveQuery } from '../../common/device/live-query.ts';
import { Section } from '../../common/ui/screen.tsx';
import { tally } from './tally.ts';

async function commonTopics(): Promise<string[]> {
  const newest = await db.cards.orderBy('publishedAt').reverse().limit(60).toArray();
  // Show notes repeat their boilerplate, and have no quotes for Explore to answer with.
  const heard = newest.filter(({ source }) => source !== 'show-notes');
  const topics = (heard.length > 0 ? heard : newest).flatMap((card) => card.topics.slice(0, 6));
  return tally(topics, (topic) => topic.label)
    .slice(0, 10)
    .map(([label]) => label);
}

/** Suggests the topics that the newest episodes talk about most. */
export function TopicIdeas({ pathOf }: { pathOf: (topic: string) => string }): ReactNode {
  const topics = useLiveQuery(commonTopics, [], []);
  if (topics.length === 0) return null;
  return (
    <Section title="Try">
      <div className="chips">
        {topics.map((topic) => (
          <Link key={topic} className="chip" to={pathOf(topic)}>
            <span className="one-line">{topic}</span>
          </Link>
        ))}
      </div>
    </Section>
  );
}
