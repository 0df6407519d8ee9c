import type { Settings } from '../../platform/settings/parse.ts';

/** The relay's port, as the devcontainer forwards it. */
export const CODESPACE_PORT = 8090;

/** Where GitHub forwards a codespace's port. */
export const forwardedUrl = (settings: Settings, codespace: string, port: number): string =>
  `https://${codespace}-${port}.${settings.GITHUB_CODESPACES_PORT_FORWARDING_DOMAIN}`;

/** The relay's address as phones see it, when it listens on `port`. */
export function publicUrlOf(settings: Settings, port: number): string {
  const { EARSHOT_PUBLIC_URL, CODESPACE_NAME } = settings;
  return (
    EARSHOT_PUBLIC_URL ?? (CODESPACE_NAME ? forwardedUrl(settings, CODESPACE_NAME, port) : `http://localhost:${port}`)
  );
}
