// The analysis that needs no model.
import { findInsights } from './insights/insights.ts';
import type { Material } from './material.ts';
import { findOrganisations } from './people/organisations.ts';
import { findPeople } from './people/people.ts';
import type { Roster } from './people/roster.ts';
import { summarise } from './summary.ts';
import { Spelling } from './text/spelling.ts';
import { findTopics } from './topics/topics.ts';
import type { Findings } from './understanding.ts';

export interface Analysis extends Findings {
  roster: Roster;
}

export function analyse(material: Material): Analysis {
  const spelling = new Spelling(material.language);
  for (const { words } of [material.title, ...material.written]) spelling.learn(words, 4);
  for (const { words } of material.said) spelling.learn(words, 1);
  const roster = findPeople(material, spelling);
  const people = roster.people();
  const organisations = findOrganisations(material, roster);
  const topics = findTopics(material, spelling, roster, organisations);
  const summary = summarise(material, topics, people);
  return {
    summary,
    topics,
    people,
    organisations,
    insights: findInsights(material, topics, people, summary.text),
    roster,
  };
}
