import { useNavigate } from 'react-router';

const entryKey = (): unknown => (history.state as { key?: string } | null)?.key;

/**
 * Call it when slow work starts, and what it returns when that ends. That leads on to `path` only if the user is still
 * where they were. The history is asked, since a screen stays mounted while the next one loads.
 */
export function useGoOn(): () => (path: string) => void {
  const navigate = useNavigate();
  return () => {
    const from = entryKey();
    return (path) => void (entryKey() === from && navigate(path, { replace: true }));
  };
}
