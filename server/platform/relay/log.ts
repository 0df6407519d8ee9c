// The structured log, and the scrubbing that every line and error report goes through.
import { destination, pino, type Logger } from 'pino';
import { secretsIn, type Settings } from '../settings/parse.ts';

const SHORTEST_SECRET = 6;

/**
 * Takes out the secret settings, and everything in an address but its host: a feed's token, a channel's key and a
 * push endpoint can be anywhere in one.
 */
export function scrubberFor(settings: Settings): (text: string) => string {
  const secrets = secretsIn(settings)
    .filter((secret) => secret.length >= SHORTEST_SECRET)
    .flatMap((secret) => [secret, JSON.stringify(secret).slice(1, -1)]);
  return (text) =>
    secrets
      .reduce((rest, secret) => rest.replaceAll(secret, '[secret]'), text)
      .replace(/\b((?:https?|rediss?):\/\/)(?:[^\s"\\/]*@)?([^\s"\\/?#]+)[^\s"\\]*/gi, '$1$2');
}

/** Only these fields are logged, since a library's error may carry a whole request or reply. */
function describeError(error: unknown): object {
  if (!(error instanceof Error)) return { message: String(error) };
  // A JSON syntax error quotes the text that it was reading.
  if (error instanceof SyntaxError) return { type: error.name };
  return { type: error.name, message: error.message, code: (error as NodeJS.ErrnoException).code, stack: error.stack };
}

export function createLog(settings: Settings): Logger {
  const output = destination({ fd: 2, sync: true });
  // A full disk or a closed pipe under the log must not end the relay.
  output.on('error', () => undefined);
  return pino(
    {
      level: settings.EARSHOT_LOG_LEVEL ?? (process.stderr.isTTY ? 'warn' : 'info'),
      base: null,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
      serializers: { err: describeError },
      hooks: { streamWrite: scrubberFor(settings) },
    },
    output,
  );
}
