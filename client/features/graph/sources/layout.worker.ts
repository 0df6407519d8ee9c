import { layOut } from '../../../../shared/discovery/graph/layout/lay-out.ts';

addEventListener('message', ({ data }: MessageEvent<Parameters<typeof layOut>>) => postMessage(layOut(...data)));
