// Every error code. One that the relay answers with has its HTTP status here, and the reference lists it.
import { z } from 'zod';

/** The first status is the usual one. A failure that needs another of them names it, and `4xx` is the stack's own. */
type Entry = [statuses: number | number[] | '4xx', meaning: string];

const REQUESTS = {
  'invalid-request': [400, 'A field, parameter or header cannot be used; the detail names it'],
  'malformed-json': [400, 'The body is not JSON'],
  'unreadable-body': [400, 'The body was cut off or wrongly compressed'],
  'bad-cursor': [400, 'The cursor is not one that this list gave'],
  'bad-path': [400, 'The path has a broken percent-escape'],
  'too-deep': [[400, 422], 'The body, or with 422 a fetched file, is nested too deeply'],
  'too-large': [[413, 422], 'The body, or with 422 a fetched or imported file, is over its limit'],
  'not-found': [[404, 422], 'The relay has no such thing or, with 422, a publisher answered 404'],
  'no-such-route': [404, 'No route has this method and path'],
  'too-many': [409, 'The relay holds as many watches or model profiles as it may'],
  internal: [500, 'The relay failed unexpectedly; its log has the cause'],
  'damaged-data': [500, 'Something that the relay stored cannot be read; the detail names it'],
  'not-built': [503, 'The app has not been built'],
  stopping: [503, 'The relay is shutting down'],
  'disk-full': [507, 'The relay cannot write to its disk'],
} satisfies Record<string, Entry>;

const ACCESS = {
  'no-credentials': [401, 'No cookie or bearer token was sent'],
  'wrong-credentials': [401, 'The relay does not know the token or device'],
  revoked: [401, 'The device was signed out or revoked'],
  'wrong-code': [401, 'The pairing code is wrong, used or too old'],
  'wrong-hook-secret': [401, "A hook's secret or signature is missing or wrong"],
  'other-origin': [403, 'A request with a cookie came from another site'],
  'viewer-only': [403, 'A viewer asked for what only an operator may'],
  'too-many-tries': [429, 'Too many wrong pairing codes; see `Retry-After`'],
} satisfies Record<string, Entry>;

const FETCHING = {
  'bad-address': [422, 'The address is not whole'],
  'unknown-scheme': [422, 'Nothing handles the scheme of the address'],
  'scheme-refused': [422, 'A feed points at something other than the web'],
  'address-refused': [422, 'The host is private or otherwise not allowed; see `EARSHOT_ALLOW_HOSTS`'],
  'file-refused': [422, 'The file is not in `EARSHOT_IMPORT_DIR`'],
  'app-address': [422, 'The address is a screen of the app, not a file'],
  'not-supported': [422, 'The app has no screen for this verso address'],
  'no-such-page': [404, 'There is no such `about:` page'],
  'needs-password': [422, 'The publisher asks for a user name and password'],
  'wrong-password': [422, 'The publisher refused the user name and password'],
  forbidden: [422, 'The publisher answered 403'],
  gone: [422, 'The publisher answered 410'],
  'bad-status': [422, 'The publisher answered with another error, given as `httpStatus`'],
  unreachable: [422, 'The publisher cannot be reached'],
  'timed-out': [422, 'The publisher took too long'],
  'too-many-redirects': [422, 'The address redirects in a loop or too often'],
  'bad-compression': [422, 'The publisher sent damaged compressed data'],
  'handler-failed': [500, "A scheme's handler failed unexpectedly"],
} satisfies Record<string, Entry>;

const FEEDS = {
  'not-a-link': [422, 'The input holds no link'],
  'too-many-links': [422, 'The input holds more links than are read at once'],
  'bad-seal': [422, 'A sealed address is damaged or from another relay'],
  'web-page': [422, 'The link is to a web page that names no feed'],
  'not-a-feed': [422, 'The link is to something other than RSS or Atom'],
  'empty-reply': [422, 'The link is to an empty file'],
  'empty-feed': [422, 'The feed lists no episodes'],
  'broken-xml': [422, 'The XML is too broken to read'],
  'unsafe-xml': [422, 'The XML declares entities that are not expanded'],
  'no-public-feed': [422, 'The show has no public feed'],
  'not-in-directory': [422, 'Apple Podcasts has no show at the link'],
  'directory-failed': [422, 'The Apple Podcasts directory did not answer properly'],
  'not-opml': [422, 'The file is not an OPML list'],
  'empty-opml': [422, 'The OPML file lists no feeds'],
} satisfies Record<string, Entry>;

const JOBS = {
  'idempotency-key-reused': [422, 'The `Idempotency-Key` has started a different job'],
  'over-budget': [409, "The day's budget does not cover this"],
  'job-not-over': [409, 'The job has not ended yet'],
  'cannot-pause': [409, 'Only a job that listens, and has not ended, can be paused'],
  'cannot-listen': [409, 'The speech model cannot be used; the detail says why'],
  'unreadable-audio': [422, "An episode's audio cannot be read"],
  'job-adopted': [409, 'The job was started on the stack, so it cannot be repeated from here'],
  'sample-unavailable': [409, 'Only the built-in stack has the sample show'],
  'stack-cannot-run': [409, 'The stack does not let Earshot start this job'],
  'no-feeds': [409, 'There are no shows to check'],
  'no-saved-feeds': [409, 'The remote stack has no saved feeds'],
  'no-such-episode': [404, 'The feed no longer lists the episodes that were asked for'],
  'local-feed': [422, 'A remote stack cannot read a feed from a file'],
  'cannot-remove': [409, 'The episodes cannot be removed from here'],
  'no-model': [409, 'No model is set up'],
  'model-failed': [502, 'A model could not do its part'],
  'name-taken': [409, 'Another model profile has this name'],
  'profile-fixed': [409, "The relay's settings decide this model profile"],
} satisfies Record<string, Entry>;

const LIBRARY = {
  'no-transcript': [404, 'The episode has no transcript'],
  'not-a-transcript': [422, 'The file holds no transcript'],
  'not-a-picture': [422, 'The cover is not a picture of a known kind'],
  'not-a-subject': [400, "The id is not a subject's"],
  'nothing-to-watch': [400, 'The watch has no words'],
  'too-many-views': [409, 'The relay holds as many saved views as it may'],
  'layout-failed': [503, 'The map could not be laid out'],
} satisfies Record<string, Entry>;

const REMOTE_STACK = {
  'no-remote-stack': [409, 'The relay uses its built-in stack'],
  'stack-route-off': [409, 'This part of the stack is switched off'],
  'stack-wrong-path': [400, 'The stack has no corpus at the path'],
  'stack-refused': ['4xx', 'The stack refused the request'],
  'stack-search-failed': [[502, 400, 409, 422], "The stack's search failed; `error` has its reason"],
  'not-proxied': [403, 'The relay does not pass this on to the stack'],
  'corpus-changed': [409, 'The corpus path was changed during the request'],
  'config-broken': [409, "The stack's configuration is not valid YAML"],
  'config-changed': [409, 'The configuration was changed since `version`'],
  'unknown-profile': [400, 'The stack has no such profile'],
  'not-a-stack': [502, 'Something other than podcast_scraper answers'],
  'stack-sign-in': [502, 'The stack, or a proxy before it, asks for a sign-in'],
  'stack-wrong-key': [502, 'The stack asks for an operator key, or refuses it'],
  'stack-unreachable': [502, 'The stack cannot be reached'],
  'stack-failed': [502, 'The stack answered with an error of its own'],
  'stack-garbled': [502, "The stack's reply cannot be understood"],
  'stack-reply-too-large': [502, "The stack's reply is over its limit"],
  'stack-busy': [503, 'The stack is getting too many requests'],
  'stack-timeout': [504, 'The stack took too long'],
} satisfies Record<string, Entry>;

const OPERATIONS = {
  'bad-channel-url': [400, "The address does not suit the channel's kind"],
  'channel-paused': [409, 'The channel is paused'],
  'too-many-channels': [409, 'The relay holds as many channels as it may'],
  'too-many-subscriptions': [409, 'The token has as many push subscriptions as it may'],
  'no-backup-repo': [409, '`EARSHOT_BACKUP_REPO` is not set'],
  'no-github': [409, 'A setting that GitHub needs is missing'],
  'no-codespace': [404, 'GitHub has no such codespace'],
  'github-rate-limited': [429, "GitHub's rate limit is used up"],
  'github-refused': [502, 'GitHub refused the request'],
  'github-garbled': [502, "GitHub's reply cannot be used"],
  'github-unreachable': [502, 'GitHub does not answer'],
} satisfies Record<string, Entry>;

export const PROBLEMS = {
  ...REQUESTS,
  ...ACCESS,
  ...FETCHING,
  ...FEEDS,
  ...JOBS,
  ...LIBRARY,
  ...REMOTE_STACK,
  ...OPERATIONS,
};

/** Failures of a running job. The job records only their sentence. */
type JobCode = 'job-lost' | 'job-unconfirmed' | 'stack-changed' | 'nothing-to-read';

/** Failures of a command or of start-up, which print only their sentence. */
type CommandCode =
  | 'backup-running'
  | 'bad-commit'
  | 'bad-corpus'
  | 'bad-out'
  | 'bad-settings'
  | 'bad-threshold'
  | 'cannot-listen'
  | 'codespace-failed'
  | 'damaged-backup'
  | 'data-exists'
  | 'data-folder-in-use'
  | 'docker-failed'
  | 'gh-failed'
  | 'image-has-secrets'
  | 'image-not-listed'
  | 'newer-data'
  | 'no-backup'
  | 'no-corpus'
  | 'no-data'
  | 'no-hook-secret'
  | 'no-repo'
  | 'no-reports'
  | 'not-healthy'
  | 'not-sent'
  | 'nothing-to-back-up'
  | 'public-repository'
  | 'relay-unreachable'
  | 'restore-unfinished'
  | 'scheme-taken'
  | 'unreadable-database'
  | 'unreadable-image'
  | 'unreadable-report'
  | 'unwritable-data-folder'
  | 'upload-altered';

/** Failures that arise in the app. */
type AppCode =
  'offline' | 'sign-in' | 'no-worker' | 'no-push-service' | 'not-allowed' | 'newer-export' | 'damaged-export';

export type ProblemCode = keyof typeof PROBLEMS | JobCode | CommandCode | AppCode;

/** The status that a failure is answered with. */
export function statusOf({ code, status: own }: { code: ProblemCode; status?: number | undefined }): number {
  if (own !== undefined) return own;
  const [statuses] = (PROBLEMS as Partial<Record<ProblemCode, Entry>>)[code] ?? [];
  return [statuses].flat().find((status) => typeof status === 'number') ?? 500;
}

/** An RFC 9457 problem document. Some codes add members of their own. */
export const problemSchema = z
  .looseObject({
    type: z.string(),
    title: z.string(),
    status: z.int(),
    code: z.string().meta({ description: 'A later version may add codes.', examples: Object.keys(PROBLEMS) }),
    detail: z.string(),
  })
  .meta({ id: 'Problem' });
