// How a command talks to a running relay: the one named by EARSHOT_URL, or else the one on the data folder.
import type { ProblemCode } from '../../../shared/contract/problems.ts';
import type { InputArgument, ReplyOf, RouteName } from '../../../shared/contract/routes.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { requestOf } from '../../../shared/platform/request.ts';
import type { Settings } from '../settings/parse.ts';
import { readContact, type Contact } from '../storage/data-folder.ts';

const TIMEOUT_MS = 120_000;

function contactFor({ EARSHOT_URL, EARSHOT_TOKEN, EARSHOT_DATA_DIR, EARSHOT_PORT }: Settings): Contact {
  const local = readContact(EARSHOT_DATA_DIR);
  if (local && (!EARSHOT_URL || (!EARSHOT_TOKEN && EARSHOT_URL.replace('localhost', '127.0.0.1') === local.url))) {
    return local;
  }
  if (EARSHOT_TOKEN) return { url: EARSHOT_URL ?? `http://127.0.0.1:${EARSHOT_PORT}`, token: EARSHOT_TOKEN };
  const detail = EARSHOT_URL
    ? `Set EARSHOT_TOKEN to an operator token of ${EARSHOT_URL}.`
    : `No relay is running on ${EARSHOT_DATA_DIR}. Start one with "earshot serve", or set EARSHOT_URL and EARSHOT_TOKEN.`;
  throw new Problem('relay-unreachable', detail);
}

/** Resolves to the JSON reply. Rejects with the relay's own `Problem`, or one with the code `relay-unreachable`. */
export async function askRelay<Name extends RouteName>(
  settings: Settings,
  name: Name,
  ...[input]: InputArgument<Name, { headers?: Record<string, string> }>
): Promise<ReplyOf<Name>> {
  const { method, path, body } = requestOf(name, input);
  const { url, token } = contactFor(settings);
  const response = await fetch(url + path, {
    method,
    headers: { authorization: `Bearer ${token}`, 'content-type': 'application/json', ...input?.headers },
    body: JSON.stringify(body),
    redirect: 'manual',
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).catch((error: Error) => {
    const cause = (error.cause as NodeJS.ErrnoException | undefined)?.code ?? error.name;
    throw new Problem('relay-unreachable', `The relay at ${url} does not answer (${cause}). Is it running?`);
  });
  if (response.status === 204) return undefined as ReplyOf<Name>;
  const reply = (await response.json().catch(() => null)) as { code?: ProblemCode; detail?: string } | null;
  if (response.ok && reply) return reply as unknown as ReplyOf<Name>;
  if (reply?.code && reply.detail) throw new Problem(reply.code, reply.detail, reply, response.status);
  throw new Problem('relay-unreachable', `${url} answered ${response.status}, and not as an Earshot relay does.`);
}
