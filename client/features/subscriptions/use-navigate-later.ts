import { useNavigate } from 'react-router';

const entryKey = (): unknown => (history.state as { key?: string } | null)?.key;

/**
 * Call the result when slow work starts, and the function that it returns when the work ends. That navigates to `path`
 * only if the user has not left. The history entry is compared, since a screen stays mounted while the next one loads.
 */
export function useNavigateLater(): () => (path: string) => void {
  const navigate = useNavigate();
  return () => {
    const from = entryKey();
    return (path) => void (entryKey() === from && navigate(path, { replace: true }));
  };
}
