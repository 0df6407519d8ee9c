import { useEffect } from 'react';
import { useLiveQuery } from '../../common/device/live-query.ts';
import { recentUnread, showBadge } from '../../common/device/read-marks.ts';

/** Counts the unread events, and keeps the badge on the app's icon in step. */
export function useUnreadCount(): number {
  const unread = useLiveQuery(async () => (await recentUnread()).length);
  useEffect(() => {
    if (unread !== undefined) void showBadge(unread);
  }, [unread]);
  return unread ?? 0;
}
