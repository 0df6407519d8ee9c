// Which models do the work. A profile gives each task an OpenAI-compatible endpoint, or leaves the task undone.

export const TASKS = ['chat', 'speech', 'embeddings'] as const;
export type Task = (typeof TASKS)[number];

export const PROVIDER_IDS = ['openai', 'gemini', 'ollama', 'other'] as const;
export type ProviderId = (typeof PROVIDER_IDS)[number];

interface Provider {
  name: string;
  url: string | null;
  /** How many tokens a chat model can be counted on to read at once. */
  contextTokens: number;
  /** The default model for each task. */
  models: Partial<Record<Task, string>>;
}

export const PROVIDERS: Record<ProviderId, Provider> = {
  openai: {
    name: 'OpenAI',
    url: 'https://api.openai.com/v1',
    contextTokens: 100_000,
    models: { chat: 'gpt-6-luna', speech: 'gpt-transcribe', embeddings: 'text-embedding-3-small' },
  },
  gemini: {
    name: 'Gemini',
    url: 'https://generativelanguage.googleapis.com/v1beta/openai',
    contextTokens: 100_000,
    models: { chat: 'gemini-3.5-flash-lite', speech: 'gemini-3.5-flash-lite', embeddings: 'gemini-embedding-001' },
  },
  ollama: {
    name: 'Ollama',
    url: 'http://localhost:11434/v1',
    contextTokens: 4096,
    models: { chat: 'llama3.1', embeddings: 'nomic-embed-text' },
  },
  other: { name: 'Another server', url: null, contextTokens: 8192, models: {} },
};

export interface Endpoint {
  provider: ProviderId;
  /** The base URL, without `/chat/completions`. */
  url: string;
  model: string;
  key?: string | undefined;
  contextTokens?: number | undefined;
}

export type Endpoints<One = Endpoint> = Record<Task, One | null>;

export interface Profile<One = Endpoint> extends Endpoints<One> {
  id: string;
  name: string;
}

/** The id of the profile that the relay's settings describe. */
export const SETTINGS_PROFILE = 'settings';
