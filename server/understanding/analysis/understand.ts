// Analyses one episode of a feed. A step that fails falls back to a simpler one, and leaves a notice.
import type { EpisodeSource, Segment } from '../../../shared/contract/episodes.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { guardedFetch } from '../../platform/network/guarded-fetch.ts';
import { embed } from '../models/embed.ts';
import { ModelFailure, type Calling } from '../models/request.ts';
import type { Embeddings } from '../models/semantic.ts';
import { transcribe } from '../models/speech/transcribe.ts';
import { MAX_TRANSCRIPT_BYTES, parseTranscript } from '../transcripts/parse.ts';
import { analyse } from './analyse.ts';
import { materialOf } from './material.ts';
import { withNamesRespelt } from './misheard/respell.ts';
import { analyseWithModel } from './model/analyse-with-model.ts';
import { groundModelFindings } from './model/grounding.ts';
import { passagesOf } from './model/passages.ts';
import { isPlaceholder } from './people/cues.ts';
import { Speech } from './text/speech.ts';
import type { EpisodeInput, FoundQuote, Host, Understanding } from './understanding.ts';

const MAX_TRANSCRIPTS_TRIED = 6;

interface Work extends Host, Calling {
  notices: string[];
}

/** Awaits a step. If its model fails, adds a notice and returns null. */
async function orNotice<Result>(work: Work, loss: string, step: Promise<Result>): Promise<Result | null> {
  try {
    return await step;
  } catch (error) {
    if (!(error instanceof ModelFailure)) throw error;
    work.notices.push(`${loss}: ${error.message}.`);
    return null;
  }
}

async function publishedTranscript(
  { episode, fetching, transcript }: EpisodeInput,
  work: Work,
): Promise<Segment[] | null> {
  if (transcript !== undefined) return parseTranscript(Buffer.from(transcript));
  const failures: string[] = [];
  for (const url of episode.transcriptUrls.slice(0, MAX_TRANSCRIPTS_TRIED)) {
    try {
      const { bytes, contentType } = await guardedFetch(url, {
        ...fetching,
        maxBytes: MAX_TRANSCRIPT_BYTES,
        signal: work.signal,
      });
      return parseTranscript(bytes, contentType);
    } catch (error) {
      work.signal.throwIfAborted();
      if (!(error instanceof Problem)) throw error;
      failures.push(error.message);
    }
  }
  if (failures.length > 0) work.notices.push(`The publisher's transcript could not be read. ${failures[0]}`);
  return null;
}

async function machineTranscript(
  { episode, plan, fetching, heard }: EpisodeInput,
  work: Work,
): Promise<Segment[] | null> {
  if (heard) return heard.length > 0 ? heard : null;
  const { audioUrl } = episode;
  if (!plan?.speech || !audioUrl) return null;
  return orNotice(work, 'Speech-to-text failed', transcribe(plan.speech, { ...episode, audioUrl }, fetching, work));
}

async function wordsSpoken(input: EpisodeInput, work: Work): Promise<{ source: EpisodeSource; segments: Segment[] }> {
  const published = await publishedTranscript(input, work);
  if (published) return { source: 'transcript', segments: published };
  const heard = await machineTranscript(input, work);
  if (heard) return { source: 'speech-to-text', segments: withNamesRespelt(heard, input) };
  if (work.notices.length > 0 && !input.episode.description?.trim() && !input.canListen) {
    throw new Problem('nothing-to-read', `${work.notices.join(' ')} There are no show notes to use instead.`);
  }
  return { source: 'show-notes', segments: [] };
}

export async function understandEpisode(input: EpisodeInput, host: Host): Promise<Understanding> {
  const { plan } = input;
  const work: Work = {
    log: (line) => host.log(line),
    paid: host.paid,
    signal: host.signal,
    timeoutSeconds: plan?.timeoutSeconds ?? 0,
    notices: [],
  };
  const { source, segments } = await wordsSpoken(input, work);
  const material = materialOf(input, new Speech(segments), source);
  const own = analyse(material);
  const modelFindings =
    plan?.chat && (await orNotice(work, 'Summarised without a model', analyseWithModel(plan.chat, material, work)));
  const { summary, topics, people, organisations, insights } = modelFindings
    ? groundModelFindings(modelFindings, material, own)
    : own;

  const named = (quote: FoundQuote): FoundQuote => {
    const label = quote.speaker;
    return {
      ...quote,
      speaker: label === null || isPlaceholder(label) ? null : (own.roster.find(label)?.name ?? label),
    };
  };
  const findings = {
    summary,
    topics,
    people,
    organisations,
    insights: insights.map((insight) => ({ ...insight, quotes: insight.quotes.map(named) })),
  };

  let embeddings: Embeddings | null = null;
  if (plan?.embeddings) {
    const passages = passagesOf(material, findings);
    const vectors = await orNotice(
      work,
      'Left out of search by meaning',
      embed(
        plan.embeddings,
        passages.map(({ text }) => text),
        work,
      ),
    );
    if (vectors?.length) embeddings = { model: plan.embeddings.model, passages, vectors: vectors.toString('base64') };
  }
  for (const notice of work.notices) host.log(notice);
  const model = (modelFindings && plan.chat?.model) || null;
  return {
    ...findings,
    source,
    segments,
    notice: work.notices.join(' ') || null,
    language: material.language.code,
    model,
    embeddings,
  };
}
