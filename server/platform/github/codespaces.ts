import { z } from 'zod';
import { refusalOf, type GitHub } from './client.ts';

const codespace = z.object({
  name: z.string().regex(/^\w[\w-]*$/),
  display_name: z.string().nullish(),
  state: z.string(),
  web_url: z.url({ protocol: /^https$/ }),
  last_used_at: z.string().nullish(),
  repository: z.object({ full_name: z.string() }).nullish(),
});
export type Codespace = z.infer<typeof codespace>;

const pathOf = (name: string): string => `/user/codespaces/${name}`;

/**
 * Finds a codespace by its name or, within `repo`, its display name. GitHub chooses the name, so only the display name
 * survives re-creation.
 */
export async function findCodespace(github: GitHub, name: string, repo?: string): Promise<Codespace | null> {
  const living = (await github.list('/user/codespaces', codespace, 'codespaces')).filter(
    ({ state }) => state !== 'Deleted',
  );
  const isOfRepo = ({ repository }: Codespace): boolean =>
    !repo || repository?.full_name.toLowerCase() === repo.toLowerCase();
  return (
    living.find((each) => each.name === name) ??
    living.find((each) => each.display_name === displayNameFor(name) && isOfRepo(each)) ??
    null
  );
}

const displayNameFor = (name: string): string => name.slice(0, 48);

export const readCodespace = (github: GitHub, name: string): Promise<Codespace> => github.get(pathOf(name), codespace);

export const createCodespace = (github: GitHub, repo: string, name: string): Promise<Codespace> =>
  github.write('POST', `/repos/${repo}/codespaces`, { display_name: displayNameFor(name) }, codespace);

export async function startCodespace(github: GitHub, name: string): Promise<void> {
  await github.write('POST', `${pathOf(name)}/start`).catch((error: unknown) => {
    // A 409 means that the codespace is running already.
    if (refusalOf(error) !== 409) throw error;
  });
}

export const stopCodespace = (github: GitHub, name: string): Promise<void> =>
  github.write('POST', `${pathOf(name)}/stop`);
