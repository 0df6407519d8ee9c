// A profile as its form holds it: one main server, and for each task a model and perhaps a server of its own.
import type { ShownEndpoint } from '../../../shared/contract/models.ts';
import {
  PROVIDERS,
  TASKS,
  type Endpoint,
  type Profile,
  type ProviderId,
  type Task,
} from '../../../shared/understanding/profile.ts';

export interface Server {
  provider: ProviderId;
  url: string;
  /** The key that was typed. If it is empty, the relay keeps the key that it has. */
  key: string;
}

export interface Draft {
  name: string;
  main: Server;
  contextTokens: string;
  tasks: Record<Task, { model: string; server: Server | null }>;
}

const byTask = <Value>(make: (task: Task) => Value): Record<Task, Value> => ({
  chat: make('chat'),
  speech: make('speech'),
  embeddings: make('embeddings'),
});

export const serverOf = (provider: ProviderId): Server => ({ provider, url: PROVIDERS[provider].url ?? '', key: '' });

export function newDraft(provider: ProviderId): Draft {
  const tasks = byTask((task) => ({ model: PROVIDERS[provider].models[task] ?? '', server: null }));
  return { name: '', main: serverOf(provider), contextTokens: '', tasks };
}

export function draftOf(profile: Profile<ShownEndpoint>): Draft {
  const server = ({ provider, url }: ShownEndpoint): Server => ({ provider, url, key: '' });
  const [main = serverOf('other')] = TASKS.flatMap((task) => profile[task] ?? []).map(server);
  const tasks = byTask((task) => {
    const endpoint = profile[task];
    return { model: endpoint?.model ?? '', server: endpoint && endpoint.url !== main.url ? server(endpoint) : null };
  });
  return { name: profile.name, main, contextTokens: String(profile.chat?.contextTokens ?? ''), tasks };
}

export function profileOf({ name, main, contextTokens, tasks }: Draft): Omit<Profile, 'id'> {
  const endpoints = byTask((task): Endpoint | null => {
    const { provider, url, key } = tasks[task].server ?? main;
    const context = task === 'chat' && contextTokens ? { contextTokens: Number(contextTokens) } : {};
    return tasks[task].model.trim()
      ? { provider, url, model: tasks[task].model, key: key || undefined, ...context }
      : null;
  });
  return { name: name.trim() || PROVIDERS[main.provider].name, ...endpoints };
}
