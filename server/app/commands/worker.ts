import { Command } from 'commander';
import { Problem } from '../../../shared/platform/problem.ts';
import { count } from '../../../shared/platform/text/format.ts';
import { parseSettings } from '../../platform/settings/parse.ts';
import { wholeNumber } from './add.ts';
import { print } from './terminal.ts';

export const workerCommand = new Command('worker')
  .description("Work on a relay's episodes from the queue at EARSHOT_QUEUE_URL; it needs no data folder")
  .option('--lease <seconds>', 'how long after this worker falls silent its episodes go to another', wholeNumber, 15)
  .action(async ({ lease }: { lease: number }) => {
    const settings = parseSettings();
    const { EARSHOT_QUEUE_URL: url, EARSHOT_EPISODES_AT_ONCE: atOnce = 2 } = settings;
    if (!url) throw new Problem('bad-settings', 'Set EARSHOT_QUEUE_URL to the Redis that the relay uses.');
    const { createLog } = await import('../../platform/relay/log.ts');
    const { startQueueWorker } = await import('../../corpus/jobs/workers/queue-worker.ts');
    const { speechModelOf } = await import('../../understanding/listening/model.ts');
    const { listeningProcess } = await import('../../understanding/listening/process.ts');
    // A worker with a wrong folder would take parts from the others only to fail them.
    speechModelOf(settings.EARSHOT_LISTEN_MODEL);
    const listening = listeningProcess(settings);
    const stop = await startQueueWorker({ url, atOnce, listening, leaseSeconds: lease, log: createLog(settings) });
    let isStopping = false;
    for (const signal of ['SIGINT', 'SIGTERM']) {
      process.on(signal, () => {
        if (isStopping) process.exit(1);
        isStopping = true;
        print('Finishing the episodes in hand. Interrupt again to leave them to another worker.');
        void stop().then(() => process.exit(0));
      });
    }
    print(`Waiting for work from ${new URL(url).host}, ${count(atOnce, 'episode')} at a time.`);
  });
