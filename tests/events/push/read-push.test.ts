import { expect, test } from 'vitest';
import { eventIn, readPush } from '../../../client/service-worker/read-push.ts';

const APP = 'https://app.example';
const pushOf = (text: string) => readPush({ data: { json: () => JSON.parse(text) } }, APP);

test.each([
  '',
  'null',
  '7',
  '{"notification":null}',
  '{"notification":{"title":7,"navigate":"javascript:x","data":"x"}}',
])('the unreadable push %j still has something to show, and opens the inbox', (text) =>
  expect(pushOf(text)).toMatchObject({ title: 'Earshot', link: '/activity/alerts', data: null }),
);

test("Safari's own notification reads as the payload does", () => {
  const data = {
    id: 'evt_1',
    type: 'job.failed',
    severity: 'error',
    at: '2030-01-01T00:00:00Z',
    jobId: 'j',
    feedId: null,
  };
  const notification = { title: 'Failed', body: 'Why', tag: 't', navigate: `${APP}/activity/jobs/j`, data };
  const shown = readPush({ data: null, notification }, APP);
  expect(shown).toEqual(pushOf(JSON.stringify({ notification })));
  expect(eventIn(shown)).toEqual({ ...data, title: 'Failed', body: 'Why', link: '/activity/jobs/j', read: false });
});
