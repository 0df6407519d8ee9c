import { describe, expect, test } from 'vitest';
import { sendDirect } from '../../../server/events/channels/direct.ts';
import { CHANNEL_KINDS } from '../../../shared/events/channel.ts';
import { addChannel } from '../../support/chat-services.ts';
import { openRelay } from '../../support/in-process.ts';
import { serve } from '../../support/loopback.ts';
import { channelNow, drained, notify } from '../set-up.ts';

const APP = 'https://earshot.example.org';

async function everyKind() {
  const relay = await openRelay({ EARSHOT_PUBLIC_URL: APP });
  const [slack, discord, ntfy, assistant, webhook] = await Promise.all(
    CHANNEL_KINDS.map((kind) => addChannel(relay, kind)),
  );
  return { relay, slack: slack!, discord: discord!, ntfy: ntfy!, assistant: assistant!, webhook: webhook! };
}

describe('messages', () => {
  test('each service gets its own format, with a link into the app', async () => {
    const { relay, slack, discord, ntfy, assistant, webhook } = await everyKind();
    const link = 'https://ci.example.org/runs/7';
    const { id, at } = await notify(relay, 'Disk is full', { body: 'On the big one.', severity: 'error', link });
    await drained(relay);
    const app = `${APP}/activity/alerts?event=${id}`;

    expect(slack.messages[0].text).toBe('Disk is full');
    expect(slack.messages[0].blocks[2].elements.slice(1).map(({ text }: any) => text)).toEqual([
      `<${app}|Open in Earshot>`,
      `<${link}|Details>`,
    ]);
    expect(discord.messages[0].embeds).toMatchObject([
      { title: 'Disk is full', description: 'On the big one.', url: app },
    ]);
    expect(ntfy.messages).toMatchObject([
      { topic: 'ntfySecretTopic', message: 'On the big one.', priority: 5, click: app, actions: [{ url: link }] },
    ]);
    expect(assistant.messages).toMatchObject([{ id, title: 'Disk is full', message: 'On the big one.', url: app }]);
    expect(webhook.messages).toMatchObject([{ type: 'custom', timestamp: at, data: { id, link, url: app } }]);
    expect(webhook.requests[0]!.headers['webhook-id']).toBe(id);
  });

  test('text cannot ping anyone or become markup', async () => {
    const { relay, slack, discord, ntfy } = await everyKind();
    const text = '<!channel> @everyone <@123> *bold* [x](https://example.org) & `code`';
    await notify(relay, text, { body: `# ${text}`, link: 'https://example.org/a|b><!here>)' });
    await drained(relay);

    expect(JSON.stringify(slack.messages)).not.toMatch(/<[!@]/);
    expect(slack.messages[0]).toMatchObject({ mrkdwn: false, blocks: [{}, { text: { type: 'plain_text' } }, {}] });
    expect(slack.messages[0].blocks[2].elements[2].text).toBe('<https://example.org/a%7Cb%3E%3C!here%3E)|Details>');
    expect(discord.messages[0].allowed_mentions).toEqual({ parse: [] });
    expect(discord.messages[0].embeds[0].description).toBe(
      '\u200b# \\<!channel\\> @\u200beveryone \\<@123\\> \\*bold\\* \\[x\\](https://example.org) & \\`code\\`',
    );
    expect(ntfy.messages[0].title).toBe(text);
    expect(ntfy.messages[0].markdown).toBeUndefined();
  });

  test.each(['&', '*', '"', '😀', '語'])('the longest event of %s fits every service', async (sign) => {
    const { relay, ...services } = await everyKind();
    await notify(relay, sign.repeat(5000), {
      body: sign.repeat(50_000),
      link: `https://example.org/${'&'.repeat(1970)}`,
    });
    await drained(relay);
    expect(Object.values(services).map(({ messages }) => messages.length)).toEqual([1, 1, 1, 1, 1]);
  });

  test('an ntfy token and a login in the address become headers, and a recovery shares its sequence id', async () => {
    const relay = await openRelay();
    const ntfy = await addChannel(relay, 'ntfy', { token: 'tk_abc' });
    const hook = await addChannel(relay, 'webhook');
    await relay.api('PATCH', `/api/channels/${hook.id}`, { url: hook.url.replace('//', '//ada:p%40ss@') });
    await notify(relay, 'Down', { group: 'db' });
    await notify(relay, 'Up', { group: 'db' });
    await drained(relay);
    expect(ntfy.requests[0]!.headers.authorization).toBe('Bearer tk_abc');
    expect(hook.requests[0]!.headers.authorization).toBe(`Basic ${btoa('ada:p@ss')}`);
    expect(ntfy.messages[1].sequence_id).toBe(ntfy.messages[0].sequence_id);
  });

  test('a command posts with no relay, and a refusal names its cause and not the address', async () => {
    const slack = await addChannel(await openRelay(), 'slack');
    const event = { type: 'deploy.failed', severity: 'error', title: 'Deploy failed' } as const;
    await sendDirect('slack', slack.url, event);
    expect(slack.messages).toMatchObject([{ text: 'Deploy failed' }]);
    slack.intercept = () => [404, 'no_service'];
    await expect(sendDirect('slack', slack.url, event)).rejects.toThrow(
      'The message did not reach the slack webhook. It answered 404 (no_service).',
    );
  });
});

describe('looking after channels', () => {
  test('filters choose by type and severity, and a recovery follows its failure through them', async () => {
    const relay = await openRelay();
    const errors = await addChannel(relay, 'home-assistant', { minSeverity: 'error' });
    const deploys = await addChannel(relay, 'home-assistant', { types: ['deploy.succeeded'] });
    await notify(relay, 'chatter');
    await notify(relay, 'deployed', { type: 'deploy.succeeded' });
    await notify(relay, 'down', { type: 'stack.down', group: 'a' });
    await notify(relay, 'up', { type: 'stack.up', group: 'a' });
    await notify(relay, 'up, of what it never heard', { type: 'stack.up', group: 'b' });
    await drained(relay);
    expect(errors.messages.map(({ title }) => title)).toEqual(['down', 'up']);
    expect(deploys.messages.map(({ title }) => title)).toEqual(['deployed']);
  });

  test('a test says how it went, and Home Assistant is never called verified', async () => {
    const { relay, slack, assistant } = await everyKind();
    const tested = (id: string) => relay.api('POST', `/api/channels/${id}/test`);
    expect(await tested(slack.id)).toEqual({ sent: true, detail: 'Sent.' });
    expect((await tested(assistant.id)).detail).toContain('check that your automation ran');
    slack.intercept = () => [500, 'rollup_error'];
    expect(await tested(slack.id)).toEqual({ sent: false, detail: 'It answered 500 (rollup_error).' });
    expect(await relay.list('/api/events')).toEqual([]);
  });

  test('no reply holds an address, even when the service echoes it, and a viewer sees no channel', async () => {
    const { relay, slack } = await everyKind();
    slack.intercept = () => [404, 'No hook slackSecretPart'];
    await notify(relay, 'Hello');
    await drained(relay);
    const shown = await Promise.all(['channels', 'deliveries', 'events'].map((list) => relay.list(`/api/${list}`)));
    expect((await channelNow(relay, slack.id)).problem).toBe('It answered 404.');
    expect(JSON.stringify(shown)).not.toMatch(/Secret(Part|Topic)|whsec_/);

    const { token } = await relay.api('POST', '/api/tokens', { name: 'Guest', role: 'viewer' });
    for (const path of ['channels', 'deliveries', 'hooks', 'mutes']) {
      expect((await relay.request('GET', `/api/${path}`, undefined, { authorization: `Bearer ${token}` })).status).toBe(
        403,
      );
    }
  });

  test('a channel may be on the home network with no allowance, and its redirect is not followed', async () => {
    const relay = await openRelay({ EARSHOT_ALLOW_HOSTS: undefined });
    const elsewhere = await serve((_request, response) => response.end());
    const hook = await addChannel(relay, 'webhook');
    hook.intercept = () => [307, '', { location: elsewhere.url }];
    expect((await relay.api('POST', `/api/channels/${hook.id}/test`)).detail).toContain(
      'a redirect, which is not followed',
    );
    expect(elsewhere.requests).toEqual([]);
  });

  test.each([
    [{ kind: 'pager', url: 'https://example.org' }, 'kind'],
    [{ kind: 'slack', url: 'hooks.slack.com/x' }, 'must start with https://'],
    [{ kind: 'webhook', url: 'file:///etc/hosts' }, 'must start with https://'],
    [{ kind: 'ntfy', url: 'http://127.0.0.1/' }, 'ends in its topic'],
    [{ kind: 'slack', url: 'https://example.org', types: ['job.exploded'] }, 'types'],
  ])('%j is refused with its cause', async (body, cause) => {
    const relay = await openRelay();
    const response = await relay.request('POST', '/api/channels', body);
    expect([response.status, (await response.json()).detail]).toEqual([400, expect.stringContaining(cause)]);
    expect(await relay.list('/api/channels')).toEqual([]);
  });
});
