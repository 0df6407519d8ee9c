import { useQuery } from '@tanstack/react-query';
import { useEffect } from 'react';
import type { Segment } from '../../../shared/contract/episodes.ts';
import { isAway } from '../../common/device/api.ts';
import { db } from '../../common/device/database.ts';
import { useIsOnline } from '../../common/device/hooks.ts';
import { useLiveQuery } from '../../common/device/live-query.ts';
import { noteStorageFault } from '../../common/device/storage-health.ts';
import { fetchTranscript, keeping, storeTranscript } from '../../common/device/transcripts.ts';

interface TranscriptState {
  /** Undefined until there is a copy to show. */
  segments: Segment[] | undefined;
  isKept: boolean;
  error: unknown;
  retry: () => unknown;
}

/** The kept copy at once, if there is one. The relay is asked too, since an episode can be done again. */
export function useTranscript(id: string): TranscriptState {
  const kept = useLiveQuery(async () => (await db.transcripts.get(id)) ?? null, [id]);
  const { data, error, isError, refetch } = useQuery({
    queryKey: ['transcript', id],
    gcTime: 0,
    refetchOnWindowFocus: false,
    structuralSharing: false,
    queryFn: async ({ signal }) => {
      const transcript = await fetchTranscript(id, signal);
      const wanted = keeping.get() !== 'asked' || (await db.transcripts.where({ id }).count()) > 0;
      // A full device can still read it.
      if (wanted) await storeTranscript(id, transcript).catch(noteStorageFault);
      return transcript;
    },
  });
  const online = useIsOnline();
  const isBack = online && isError && isAway(error);
  useEffect(() => {
    if (isBack) void refetch();
  }, [isBack, refetch]);
  return {
    segments: kept === undefined ? undefined : (kept ?? data)?.segments,
    isKept: Boolean(kept),
    error: kept === undefined ? null : error,
    retry: refetch,
  };
}
