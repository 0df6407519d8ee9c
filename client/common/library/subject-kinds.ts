import { AudioLines, Building2, Hash, Lightbulb, Podcast, Quote, User, type LucideIcon } from 'lucide-react';
import type { SubjectKind } from '../../../shared/corpus/ids.ts';

/** What each kind of subject is called, and its icon. Its colour is the token `--kind-<kind>`. */
export const SUBJECT_KINDS: Record<SubjectKind, { name: string; Icon: LucideIcon }> = {
  show: { name: 'Show', Icon: Podcast },
  episode: { name: 'Episode', Icon: AudioLines },
  insight: { name: 'Insight', Icon: Lightbulb },
  quote: { name: 'Quote', Icon: Quote },
  topic: { name: 'Topic', Icon: Hash },
  person: { name: 'Person', Icon: User },
  org: { name: 'Organisation', Icon: Building2 },
};
