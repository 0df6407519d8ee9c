import { integer, number, setting, text } from './define.ts';

function isTimeZone(timeZone: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat('en', { timeZone }));
  } catch {
    return false;
  }
}

export const jobsSettings = {
  EARSHOT_DAILY_BUDGET_USD: setting(number(0).default(1), 'What a day may cost, in US dollars. Default 1.'),
  EARSHOT_TIME_ZONE: setting(
    text
      .refine(isTimeZone, { error: 'must be a time zone such as Europe/Berlin' })
      .default(() => Intl.DateTimeFormat().resolvedOptions().timeZone ?? 'UTC'),
    "The operator's time zone, for the budget's day and quiet hours. Default: the machine's.",
  ),
  EARSHOT_EPISODES_AT_ONCE: setting(
    integer(1, 256).optional(),
    'How many episodes are worked on at once. Default: 2, or 32 handed to the queue when there is one.',
  ),
  EARSHOT_QUEUE_URL: setting(
    text
      .refine((url) => /^rediss?:\/\//i.test(url) && URL.canParse(url), {
        error: 'must be an address that starts with redis:// or rediss://',
      })
      .optional(),
    'Redis, to hand episodes to `earshot worker` processes.',
    { secret: true },
  ),
};
