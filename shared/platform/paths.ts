// Every path of the app, for its own links and for those that the relay puts in events.

function withQuery(path: string, query: Record<string, string | undefined>): string {
  const given = Object.entries(query).filter((entry): entry is [string, string] => Boolean(entry[1]));
  return given.length > 0 ? `${path}?${new URLSearchParams(given).toString()}` : path;
}

export const paths = {
  home: (): string => '/',
  add: (input?: string): string => withQuery('/add', { text: input }),
  open: (address: string): string => withQuery('/open', { address }),
  pair: (code: string): string => `/pair#${code}`,
  library: (query: { show?: string; topic?: string; subject?: string } = {}): string => withQuery('/library', query),
  subject: (id: string): string => withQuery('/library', { subject: id }),
  transcript: (episodeId: string, query: { at?: string; find?: string } = {}): string =>
    withQuery(`/library/${encodeURIComponent(episodeId)}/transcript`, query),
  graph: (query: { subject?: string; q?: string; view?: string; group?: string } = {}): string =>
    withQuery('/graph', query),
  files: (): string => '/files',
  search: (q?: string): string => withQuery('/search', { q }),
  explore: (q?: string): string => withQuery('/search/explore', { q }),
  activity: (): string => '/activity',
  job: (id: string): string => `/activity/jobs/${encodeURIComponent(id)}`,
  alerts: (): string => '/activity/alerts',
  dashboard: (): string => '/activity/dashboard',
  tests: (): string => '/activity/tests',
  settings: (page?: string): string => (page ? `/settings/${page}` : '/settings'),
};
