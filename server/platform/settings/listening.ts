import { integer, setting, text } from './define.ts';

export const listeningSettings = {
  EARSHOT_LISTEN_EPISODES: setting(
    integer(0).default(20),
    'How many episodes of a job are listened to unasked, when they have no transcript. Default 20; 0 for none.',
  ),
  EARSHOT_LISTEN_MODEL: setting(
    text.optional(),
    "A folder with a larger speech model in sherpa-onnx's format, to listen with in place of the bundled one.",
  ),
  EARSHOT_LISTEN_THREADS: setting(
    integer(1).optional(),
    'How many threads run the speech model. Default: one for each core, and never more than 4.',
  ),
  EARSHOT_AUDIO_CACHE_MB: setting(
    integer(0).default(2000),
    'How many megabytes of the audio that was listened to are kept, so that quotes play at the right moment. Default 2000.',
  ),
};
