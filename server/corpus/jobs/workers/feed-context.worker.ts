import { parentPort, workerData } from 'node:worker_threads';
import { contextOf } from '../../../understanding/analysis/context.ts';
import type { Feed } from '../../../understanding/feed.ts';

parentPort?.postMessage(contextOf(workerData as Feed));
