import { z } from 'zod';
import { httpUrl } from '../../../shared/contract/http-url.ts';
import { PROVIDER_IDS } from '../../../shared/understanding/profile.ts';
import { integer, number, setting, text } from './define.ts';

const secret = { secret: true };

export const modelsSettings = {
  EARSHOT_MODEL_PROVIDER: setting(
    z.enum(PROVIDER_IDS, { error: `must be one of ${PROVIDER_IDS.join(', ')}` }).optional(),
    '`openai`, `gemini`, `ollama` or `other`: makes a profile with its usual address and models. Default: told from the address.',
  ),
  EARSHOT_MODEL_URL: setting(httpUrl.optional(), 'Base address of an OpenAI-compatible API, usually ending in `/v1`.'),
  EARSHOT_MODEL_KEY: setting(text.optional(), 'The API key for that provider.', secret),
  EARSHOT_CHAT_MODEL: setting(text.optional(), 'Model for summaries, insights and answers, or `none`.'),
  EARSHOT_CHAT_CONTEXT: setting(
    integer(2048, 2_000_000).optional(),
    'Tokens that the chat model reads at once. Default 100,000 for OpenAI and Gemini, 4,096 for Ollama, else 8,192.',
  ),
  EARSHOT_SPEECH_MODEL: setting(text.optional(), 'Model for speech-to-text, or `none`.'),
  EARSHOT_SPEECH_URL: setting(httpUrl.optional(), 'Another base address for speech-to-text, such as a Whisper server.'),
  EARSHOT_SPEECH_KEY: setting(text.optional(), 'The API key for that address.', secret),
  EARSHOT_EMBEDDING_MODEL: setting(text.optional(), 'Model for search by meaning, or `none`.'),
  EARSHOT_EMBEDDING_URL: setting(httpUrl.optional(), 'Another base address for embeddings.'),
  EARSHOT_EMBEDDING_KEY: setting(text.optional(), 'The API key for that address.', secret),
  EARSHOT_MODEL_PROFILE: setting(
    text.optional(),
    'Name of the profile to use, or `none`. The app then cannot choose another.',
  ),
  EARSHOT_MODEL_TIMEOUT_SECONDS: setting(
    number(0.05, 3600).default(300),
    'How long one request to a model may take. Default 300.',
  ),
};
