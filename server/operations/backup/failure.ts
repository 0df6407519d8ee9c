import type { BackupOutcome } from '../../../shared/contract/backup.ts';
import { messageOf } from '../../../shared/platform/problem.ts';

export const failureOf = (error: unknown): BackupOutcome => ({ ok: false, summary: messageOf(error), link: null });
