// The subject is the `subject` parameter of the address, whichever screen is showing.
import { useCallback } from 'react';
import { useNavigate, useSearchParams } from 'react-router';

export function useSubjectId(): string | null {
  return useSearchParams()[0].get('subject');
}

/**
 * Changes some parameters of the address and leaves the others; null or '' removes one. It reads the address as it is
 * now, since the router's copy lags a render behind.
 */
export function useChangeQuery(): (changes: Record<string, string | null>, options?: { replace?: boolean }) => void {
  const navigate = useNavigate();
  return useCallback(
    (changes, options) => {
      const query = new URLSearchParams(location.search);
      const before = query.toString();
      for (const [name, value] of Object.entries(changes)) {
        if (value) query.set(name, value);
        else query.delete(name);
      }
      if (query.toString() !== before)
        void navigate({ pathname: location.pathname, search: query.toString() }, options);
    },
    [navigate],
  );
}

/** Opens a subject over the current screen, or closes it with null. */
export function useOpenSubject(): (id: string | null) => void {
  const change = useChangeQuery();
  return useCallback((id) => change({ subject: id }), [change]);
}
