// Stand-ins for the services that channels post to. Each refuses what the real one refuses.
import type { ServerResponse } from 'node:http';
import { Webhook } from 'standardwebhooks';
import type { ChannelKind } from '../../shared/events/channel.ts';
import { serve, type Received } from './loopback.ts';
import type { clientOf } from './relay.ts';

type Answer = [status: number, body?: string, headers?: Record<string, string>];

const PATHS: Record<ChannelKind, string> = {
  slack: '/services/T000/B000/slackSecretPart',
  discord: '/api/webhooks/1/discordSecretPart',
  ntfy: '/ntfySecretTopic',
  'home-assistant': '/api/webhook/assistantSecretPart',
  webhook: '/in/webhookSecretPart',
};

const within = (text: unknown, most: number) => typeof text === 'string' && text.length >= 1 && text.length <= most;

function slack({ text, blocks = [] }: any): Answer {
  const fits = (block: any) =>
    ({
      header: () => block.text.type === 'plain_text' && within(block.text.text, 150),
      section: () => within(block.text.text, 3000),
      context: () => block.elements.length <= 10 && block.elements.every((each: any) => within(each.text, 3000)),
    })[block.type as string]?.();
  if (!within(text, 40_000)) return [400, 'no_text'];
  return blocks.length <= 50 && blocks.every(fits) ? [200, 'ok'] : [400, 'invalid_blocks'];
}

function discord({ username = '', embeds = [] }: any, { url }: Received): Answer {
  const texts: [unknown, number][] = embeds.flatMap(({ title, description, footer, fields = [] }: any) => [
    [title, 256],
    [description, 4096],
    [footer?.text, 2048],
    ...fields.flatMap(({ name, value }: any) => [
      [name, 256],
      [value, 1024],
    ]),
  ]);
  const given = texts.filter(([text]) => text !== undefined);
  const fits = given.every(([text, most]) => within(text, most)) && given.map(([text]) => text).join('').length <= 6000;
  const valid = fits && given.length > 0 && embeds.length <= 10 && !/discord|clyde/i.test(username);
  if (url.searchParams.get('wait') !== 'true') return [204];
  return valid ? [200, '{"id":"1"}'] : [400, '{"message":"Invalid Form Body","code":50035}'];
}

function ntfy({ topic, message, priority = 3, actions = [] }: any, { url, body }: Received): Answer {
  if (body.length > 8192 || Buffer.byteLength(message) > 4096) return [413, '{"error":"too large"}'];
  const valid =
    url.pathname === '/' && /^[\w-]{1,64}$/.test(topic) && priority >= 1 && priority <= 5 && actions.length <= 3;
  return valid ? [200, '{}'] : [400, '{"error":"invalid request"}'];
}

/** Starts a stand-in and adds it to the relay as a channel. */
export async function addChannel(relay: Pick<ReturnType<typeof clientOf>, 'api'>, kind: ChannelKind, fields = {}) {
  const service = {
    /** The bodies that it accepted. */
    messages: [] as any[],
    /** Sees each request first. It can answer in the service's place, or hold the request with a promise. */
    intercept: (_request: Received, _response: ServerResponse): Answer | void | Promise<Answer | void> => undefined,
  };
  const webhook = (_message: unknown, { body, headers }: Received): Answer => {
    try {
      new Webhook(secret).verify(body, headers as Record<string, string>);
      return body.length < 20_000 ? [204] : [413];
    } catch {
      return [401];
    }
  };
  const judge = { slack, discord, ntfy, webhook, 'home-assistant': (): Answer => [200] }[kind];
  const accept = (request: Received): Answer => {
    if (request.headers['content-type'] !== 'application/json') return [400, 'invalid_payload'];
    const message = JSON.parse(String(request.body));
    const answer = judge(message, request);
    if (answer[0] < 300) service.messages.push(message);
    return answer;
  };
  const { url, requests, server } = await serve(async (request, response) => {
    const [status, body, headers] = (await service.intercept(request, response)) ?? accept(request);
    response.writeHead(status, headers).end(body);
  });
  const { id, secret } = await relay.api('POST', '/api/channels', { kind, url: url + PATHS[kind], ...fields });
  return Object.assign(service, { id: id as string, url: url + PATHS[kind], requests, server });
}
