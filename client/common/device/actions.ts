// The queue of actions for the relay. An action is stored before it is sent and removed only once its result has synced
// back, so it is sent at least once. Its key makes the relay carry it out at most once.
import type { InputOf, ReplyOf, RouteName } from '../../../shared/contract/routes.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { requestOf } from '../../../shared/platform/request.ts';
import { shareRun } from '../../../shared/platform/share-run.ts';
import { send } from './api.ts';
import { db, type Action } from './database.ts';
import { sync } from './sync.ts';

export type Outcome<Reply> = { state: 'done'; reply: Reply } | { state: 'waiting' };

/** A random key. `crypto.randomUUID` is not used, because it is missing over plain http. */
export function newKey(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(12)), (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** The replies that callers of `act` in this tab are waiting for. */
const awaited = new Map<string, Outcome<unknown>>();

function isRefusal(error: unknown): error is Problem {
  const status = (error instanceof Problem && error.status) || 0;
  return status >= 400 && status < 500 && ![401, 408, 429].includes(status);
}

/** Sends the queued actions in order, and stops at the first that does not reach the relay. */
export const sendActions = shareRun(async (): Promise<void> => {
  for (const { key, method, path, body, refusal } of await db.actions.toArray()) {
    const stored = db.actions.where({ key });
    if (refusal || (await stored.count()) === 0) continue;
    try {
      const reply = await send({ method, path, body }, { headers: { 'Idempotency-Key': key } });
      if (awaited.has(key)) awaited.set(key, { state: 'done', reply });
    } catch (error) {
      if (!isRefusal(error)) return;
      await stored.modify({ refusal: { code: error.code, detail: error.message } });
      continue;
    }
    await sync();
    await stored.delete();
  }
});

/**
 * Does something now if the relay can be reached, and otherwise as soon as it can. A refusal that comes at once is
 * thrown; one that comes later stays on the action, where the user sees it.
 */
export async function act<Name extends RouteName>(
  name: Name,
  { kind, label, ...input }: InputOf<Name> & Pick<Action, 'kind' | 'label'>,
): Promise<Outcome<ReplyOf<Name>>> {
  const key = newKey();
  awaited.set(key, { state: 'waiting' });
  try {
    await db.actions.add({ kind, label, ...requestOf(name, input), key, createdAt: new Date().toISOString() });
    await sendActions();
    const refusal = (await db.actions.get({ key }))?.refusal;
    if (!refusal) return awaited.get(key) as Outcome<ReplyOf<Name>>;
    await discardAction(key);
    throw new Problem(refusal.code, refusal.detail);
  } finally {
    awaited.delete(key);
  }
}

export async function discardAction(key: string): Promise<void> {
  await db.actions.where({ key }).delete();
}

/** Sends a refused action again. `body` replaces the action's own, as when the user agrees to go over budget. */
export async function retryAction(key: string, body?: unknown): Promise<void> {
  await db.actions.where({ key }).modify(body === undefined ? { refusal: undefined } : { refusal: undefined, body });
  await sendActions();
}
