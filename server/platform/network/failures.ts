// Describes what went wrong with a fetch. Messages name only the host, since the rest of a URL may hold a token.
import { STATUS_CODES } from 'node:http';
import type { ProblemCode } from '../../../shared/contract/problems.ts';
import { Problem } from '../../../shared/platform/problem.ts';

/** `transient` says that trying again later may work. */
function failure(code: ProblemCode, detail: string, extra: { transient?: true; httpStatus?: number } = {}): Problem {
  return new Problem(code, detail, extra, 422);
}

export function tooLarge(maxBytes: number): Problem {
  const size = maxBytes >= 2 ** 20 ? `${Math.round(maxBytes / 2 ** 20)} MB` : `${maxBytes} bytes`;
  return failure('too-large', `The file is too large: it is over the limit of ${size}.`);
}

export function statusFailure({ host }: URL, httpStatus: number, sentPassword: boolean): Problem {
  const say = (code: ProblemCode, detail: string): Problem => failure(code, detail, { httpStatus });
  if (httpStatus === 401 && sentPassword) return say('wrong-password', `${host} refused that user name and password.`);
  if (httpStatus === 401) return say('needs-password', `This is private: ${host} needs a user name and password.`);
  if (httpStatus === 403) return say('forbidden', `${host} refused access (403). A private link may have run out.`);
  if (httpStatus === 404) return say('not-found', `Nothing was found at that address: ${host} answered 404.`);
  if (httpStatus === 410) return say('gone', `${host} says that this has been taken down for good (410).`);
  const answer = `${host} answered ${httpStatus} ${STATUS_CODES[httpStatus] ?? ''}`.trim();
  if (httpStatus < 500 && httpStatus !== 429 && httpStatus !== 408) return say('bad-status', `${answer}.`);
  return failure('bad-status', `${answer}. Try again later.`, { httpStatus, transient: true });
}

export function connectionFailure({ host }: URL, error: unknown): Problem {
  if (error instanceof Problem) return error;
  const { code = '', name } = Object(error) as { code?: string; name?: string };
  const unreachable = (detail: string): Problem => failure('unreachable', detail, { transient: true });
  if (name === 'TimeoutError' || /TIMEOUT|ETIMEDOUT/.test(code)) {
    return failure('timed-out', `${host} took too long to answer, so the request timed out.`, { transient: true });
  }
  if (/^Z_|^ERR__ERROR/.test(code)) return failure('bad-compression', `${host} sent compressed data that is damaged.`);
  if (/ENOTFOUND|EAI_/.test(code)) return unreachable(`No server called ${host} could be found. Check the spelling.`);
  if (code === 'ECONNREFUSED') return unreachable(`${host} refused the connection.`);
  if (/CERT|SIGNATURE/.test(code)) return unreachable(`The certificate of ${host} cannot be trusted (${code}).`);
  if (/SSL|TLS|EPROTO/.test(code)) return unreachable(`No secure connection could be made to ${host}.`);
  if (/RESET|SOCKET|LENGTH_MISMATCH/.test(code) || name === 'HTTPParserError')
    return unreachable(`${host} closed the connection or garbled its answer.`);
  return unreachable(`${host} could not be reached${code ? ` (${code})` : ''}.`);
}
