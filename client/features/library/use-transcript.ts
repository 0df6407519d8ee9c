import { useQuery } from '@tanstack/react-query';
import { useEffect } from 'react';
import type { Episode, Segment } from '../../../shared/contract/episodes.ts';
import { isUnreachable } from '../../common/device/api.ts';
import { db } from '../../common/device/database.ts';
import { useIsOnline } from '../../common/device/hooks.ts';
import { useLiveQuery } from '../../common/device/live-query.ts';
import { recordStorageFault } from '../../common/device/storage-health.ts';
import { transcriptVersionOf } from '../../common/device/sync.ts';
import { fetchTranscript, offlinePolicy, storeTranscript } from '../../common/device/transcripts.ts';

interface TranscriptState {
  /** The segments are undefined until there is a copy to show. */
  segments: Segment[] | undefined;
  isStored: boolean;
  error: unknown;
  retry: () => unknown;
}

/**
 * Returns the stored transcript at once, if there is one. The relay is asked too, and again when the episode gets
 * another. `episode` is undefined while it is being read, and null when this device lacks it.
 */
export function useTranscript(id: string, episode: Episode | null | undefined): TranscriptState {
  const stored = useLiveQuery(async () => (await db.transcripts.get(id)) ?? null, [id]);
  const { data, error, isError, refetch } = useQuery({
    queryKey: ['transcript', id, episode && transcriptVersionOf(episode)],
    enabled: episode !== undefined,
    gcTime: 0,
    refetchOnWindowFocus: false,
    structuralSharing: false,
    queryFn: async ({ signal }) => {
      const transcript = await fetchTranscript(id, signal);
      const wanted = offlinePolicy.get() !== 'asked' || (await db.transcripts.where({ id }).count()) > 0;
      // A device with full storage can still show the transcript.
      if (wanted) await storeTranscript(id, transcript).catch(recordStorageFault);
      return transcript;
    },
  });
  const online = useIsOnline();
  const isBack = online && isError && isUnreachable(error);
  useEffect(() => {
    if (isBack) void refetch();
  }, [isBack, refetch]);
  return {
    segments: stored === undefined ? undefined : (stored ?? data)?.segments,
    isStored: Boolean(stored),
    error: stored === undefined ? null : error,
    retry: refetch,
  };
}
