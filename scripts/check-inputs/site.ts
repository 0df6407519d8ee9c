// The samples' folder on loopback, standing in for `shows.test` and for Apple's directory.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeText } from '../../shared/platform/text/decode.ts';
import { serve } from '../../tests/support/loopback.ts';

/** How a path answers when it is more than a file. */
export interface Route {
  status?: number;
  location?: string;
  basicAuth?: { user: string; password: string };
  otherwiseStatus?: number;
  contentType?: string;
  /** Another file to serve in its place. */
  file?: string;
}

export interface Site {
  url: string;
  routes: Map<string, Route>;
  /** A JSON file of the folder, with the site's own host in place of `shows.test`. */
  read<Value>(path: string): Value;
}

export async function serveFolder(folder: string): Promise<Site> {
  const routes = new Map<string, Route>();
  const bytesOf = (file: string): Buffer =>
    Buffer.from(readFileSync(file, 'latin1').replaceAll('shows.test', new URL(url).host), 'latin1');
  const { url } = await serve(({ url: { pathname }, headers }, response) => {
    const { status, location, basicAuth, otherwiseStatus = 401, contentType, file } = routes.get(pathname) ?? {};
    const login = basicAuth && `Basic ${btoa(`${basicAuth.user}:${basicAuth.password}`)}`;
    if (login && headers.authorization !== login) return response.writeHead(otherwiseStatus).end();
    if (status) return response.writeHead(status, { location }).end();
    const path = file ?? decodeURIComponent(pathname);
    const found = [join(folder, path), join(folder, 'shows', path)].find((one) => existsSync(one));
    if (!found) return response.writeHead(404).end();
    return response.writeHead(200, contentType ? { 'content-type': contentType } : {}).end(bytesOf(found));
  });
  return { url, routes, read: (path) => JSON.parse(decodeText(bytesOf(join(folder, path)))) };
}
