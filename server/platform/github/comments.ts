import { z } from 'zod';
import { refusalOf, type GitHub } from './client.ts';

const user = z.object({ login: z.string() });
const comment = z.object({ id: z.int(), body: z.string().nullish(), user: user.nullish() });

async function ownLogin(github: GitHub): Promise<string> {
  try {
    return (await github.get('/user', user)).login;
  } catch (error) {
    // A workflow's token may not ask who it is.
    if (refusalOf(error) === 403) return 'github-actions[bot]';
    throw error;
  }
}

/**
 * Creates or updates one comment on a pull request. Its author is matched too, as anyone who quotes it copies its
 * marker.
 */
export async function upsertComment(
  github: GitHub,
  repo: string,
  pull: number,
  name: string,
  text: string,
): Promise<void> {
  const marker = `<!-- earshot:${name} -->`;
  const body = `${marker}\n${text}`;
  const path = `/repos/${repo}/issues/${pull}/comments`;
  const login = await ownLogin(github);
  const own = (await github.list(path, comment)).find(
    (each) => each.user?.login === login && each.body?.startsWith(marker),
  );
  if (!own) await github.write('POST', path, { body });
  else if (own.body !== body) await github.write('PATCH', `/repos/${repo}/issues/comments/${own.id}`, { body });
}
