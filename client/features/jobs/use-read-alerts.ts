import { useEffect } from 'react';
import { paths } from '../../../shared/platform/paths.ts';
import { useLiveQuery } from '../../common/device/live-query.ts';
import { markRead, recentUnread } from '../../common/device/read-marks.ts';
import { recordStorageFault } from '../../common/device/storage-health.ts';

/** Marks the alerts that link to a job as read while the user is looking at that job. */
export function useReadAlerts(jobId: string): void {
  const unread = useLiveQuery(recentUnread);
  useEffect(() => {
    const ids = unread?.filter(({ link }) => link === paths.job(jobId)).map(({ id }) => id) ?? [];
    if (ids.length > 0 && !document.hidden) markRead({ ids }).catch(recordStorageFault);
  }, [unread, jobId]);
}
