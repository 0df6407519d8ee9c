// What episodes will cost before anything starts, from their length alone.
import { PROVIDERS, type Endpoint } from '../../../shared/understanding/profile.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import type { FeedEpisode } from '../feed.ts';
import type { Usage } from './paid.ts';
import { currentPlan, type Plan } from './plan.ts';
import { costOf } from './prices.ts';

type Sized = Pick<FeedEpisode, 'durationSeconds' | 'transcriptUrls' | 'audioUrl'>;

/** Lively talk is about 190 words a minute, and a word 1.3 tokens. */
const TOKENS_PER_MINUTE = 250;
const UNKNOWN_SECONDS = 45 * 60;
const NOTES_TOKENS = 500;
const PROMPT_TOKENS = 500;
const REPLY_TOKENS = 900;

function usageOf(plan: Plan, episodes: Sized[], mostListenedTo: number): [Endpoint | null, Usage][] {
  const none = (): Usage => ({ inputTokens: 0, outputTokens: 0, audioSeconds: 0 });
  const [speech, chat, embeddings] = [none(), none(), none()];
  const context = plan.chat ? (plan.chat.contextTokens ?? PROVIDERS[plan.chat.provider].contextTokens) : Infinity;
  let listenedTo = 0;
  for (const { durationSeconds, transcriptUrls, audioUrl } of episodes) {
    const seconds = durationSeconds || UNKNOWN_SECONDS;
    const isTranscribed = transcriptUrls.length === 0 && audioUrl !== null && plan.speech !== null;
    const isFromNotes = !isTranscribed && transcriptUrls.length === 0;
    // An episode that is listened to is read twice: from its notes, and then from what was heard.
    const isListenedTo = isFromNotes && audioUrl !== null && listenedTo++ < mostListenedTo;
    const spoken = isFromNotes && !isListenedTo ? 0 : (seconds / 60) * TOKENS_PER_MINUTE;
    const tokens = spoken + (isFromNotes ? NOTES_TOKENS : 0);
    const calls = Math.ceil(spoken / (context / 2)) + (isFromNotes ? 1 : 0);
    if (isTranscribed) speech.audioSeconds += seconds;
    if (isTranscribed && plan.speech?.provider === 'gemini') speech.outputTokens += tokens;
    chat.inputTokens += tokens + calls * PROMPT_TOKENS;
    chat.outputTokens += calls * REPLY_TOKENS;
    embeddings.inputTokens += tokens + REPLY_TOKENS / 2;
  }
  return [
    [speech.audioSeconds > 0 ? plan.speech : null, speech],
    [plan.chat, chat],
    [plan.embeddings, embeddings],
  ];
}

/** The episodes' cost in US dollars: 0 with no model, and null when a model that is needed has no price. */
export function estimateCost(relay: Pick<Relay, 'db' | 'settings'>, episodes: Sized[]): number | null {
  const plan = currentPlan(relay);
  if (!plan || episodes.length === 0) return 0;
  const costs = usageOf(plan, episodes, relay.settings.EARSHOT_LISTEN_EPISODES).map(([endpoint, usage]) =>
    endpoint ? costOf(relay, endpoint, usage) : 0,
  );
  return costs.reduce((sum, usd) => (sum === null || usd === null ? null : sum + usd), 0);
}
