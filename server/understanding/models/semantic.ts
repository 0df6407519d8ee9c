// Search by meaning: each episode's vectors are one row, and a search scans them a page at a time.
import { setImmediate as yieldTurn } from 'node:timers/promises';
import { z } from 'zod';
import type { Relay } from '../../platform/relay/relay.ts';
import { parseStored } from '../../platform/storage/stored-json.ts';
import { getRecord } from '../../platform/sync/records.ts';
import { embed } from './embed.ts';
import { explained, liveCalling } from './live.ts';
import { currentPlan } from './plan.ts';

const PAGE = 50;

const passageSchema = z.object({
  type: z.enum(['summary', 'insight', 'passage']),
  text: z.string(),
  startSeconds: z.number().nullable(),
});
export type Passage = z.infer<typeof passageSchema>;

export interface Embeddings {
  model: string;
  passages: Passage[];
  /** Base64 of one signed byte a dimension, a vector for each passage. */
  vectors: string;
}

export interface SemanticHit extends Passage {
  episodeId: string;
  /** Cosine similarity. */
  score: number;
}

/** Stores an episode's embeddings, or removes them for null. */
export function storeEmbeddings({ db }: Pick<Relay, 'db'>, episodeId: string, embeddings: Embeddings | null): void {
  db.run('DELETE FROM embeddings WHERE episode_id = ?', episodeId);
  if (!embeddings) return;
  const { model, passages } = embeddings;
  const vectors = Buffer.from(embeddings.vectors, 'base64');
  const sql = 'INSERT INTO embeddings (episode_id, model, dimensions, vectors, passages) VALUES (?, ?, ?, ?, ?)';
  db.run(sql, episodeId, model, vectors.length / passages.length, vectors, JSON.stringify(passages));
}

export function dropIfRemoved(relay: Pick<Relay, 'db'>, episodeId: string): void {
  const isEmbedded = relay.db.get('SELECT 1 FROM embeddings WHERE episode_id = ?', episodeId) !== undefined;
  if (isEmbedded && !getRecord(relay, 'episodes', episodeId)) storeEmbeddings(relay, episodeId, null);
}

/** Whether a search could find anything: the profile's embedding model has embedded some episode. */
export function canSearchEmbeddings(relay: Pick<Relay, 'db' | 'settings'>): boolean {
  const model = currentPlan(relay)?.embeddings?.model ?? null;
  return model !== null && relay.db.get('SELECT 1 FROM embeddings WHERE model = ? LIMIT 1', model) !== undefined;
}

function cosine(query: Int8Array, vectors: Int8Array, offset: number): number {
  let [dot, ours, theirs] = [0, 0, 0];
  for (let index = 0; index < query.length; index++) {
    const a = query[index]!;
    const b = vectors[offset + index]!;
    dot += a * b;
    ours += a * a;
    theirs += b * b;
  }
  return dot / (Math.sqrt(ours * theirs) || 1);
}

const signed = (bytes: Uint8Array | ArrayBuffer): Int8Array =>
  ArrayBuffer.isView(bytes) ? new Int8Array(bytes.buffer, bytes.byteOffset, bytes.length) : new Int8Array(bytes);

/**
 * Returns hits best first, or none when nothing is embedded. It may spend money on the query, or fail with a `Problem`.
 */
export async function searchEmbeddings(
  relay: Relay,
  text: string,
  limit: number,
  signal?: AbortSignal,
): Promise<SemanticHit[]> {
  const endpoint = currentPlan(relay)?.embeddings;
  if (!endpoint || !text.trim() || !canSearchEmbeddings(relay)) return [];
  const calling = liveCalling(relay, signal);
  const query = signed(await embed(endpoint, [text.trim()], calling).catch(explained));
  const sql = `SELECT episode_id AS episodeId, vectors FROM embeddings
    WHERE episode_id > ? AND model = ? AND dimensions = ? ORDER BY episode_id LIMIT ${PAGE}`;
  let best: { episodeId: string; index: number; score: number }[] = [];
  for (let after: string | undefined = ''; after !== undefined;) {
    const rows: { episodeId: string; vectors: Uint8Array | ArrayBuffer }[] = relay.db.all(
      sql,
      after,
      endpoint.model,
      query.length,
    );
    for (const row of rows) {
      const vectors = signed(row.vectors);
      for (let index = 0; index * query.length < vectors.length; index++) {
        best.push({ episodeId: row.episodeId, index, score: cosine(query, vectors, index * query.length) });
      }
    }
    best = best
      .filter(({ score }) => score > 0)
      .sort((a, b) => b.score - a.score)
      .slice(0, limit);
    after = rows.at(-1)?.episodeId;
    await yieldTurn();
    calling.signal.throwIfAborted();
  }
  return best.flatMap(({ episodeId, index, score }) => {
    const row = relay.db.get<{ passages: string }>('SELECT passages FROM embeddings WHERE episode_id = ?', episodeId);
    const passage = row && parseStored(passageSchema.array(), row.passages, 'embeddings')[index];
    return passage ? { ...passage, episodeId, score } : [];
  });
}
