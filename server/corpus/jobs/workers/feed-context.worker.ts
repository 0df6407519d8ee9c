import { parentPort, workerData } from 'node:worker_threads';
import type { Feed } from '../../../../shared/corpus/feeds/feed.ts';
import { contextOf } from '../../../understanding/analysis/context.ts';

parentPort?.postMessage(contextOf(workerData as Feed));
