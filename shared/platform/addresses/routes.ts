// Converts `verso://` addresses to the app's paths, and back.
import { kindOf } from '../../corpus/ids.ts';
import { paths } from '../paths.ts';
import { formatAddress, type Address } from './address.ts';

const RESERVED = ['session', 'room', 'community', 'cabal', 'workspace', 'snapshot', 'publication'];

const VIEWS = new Map([
  ['home', paths.home()],
  ['library', paths.library()],
  ['graph', paths.graph()],
  ['search', paths.search()],
  ['activity', paths.activity()],
]);

const TOOLS = new Map<string, (instance?: string) => string>([
  ['jobs', (id) => (id ? paths.job(id) : paths.activity())],
  ['alerts', paths.alerts],
  ['dashboard', paths.dashboard],
  ['tests', paths.tests],
  ['files', paths.files],
  ['add', paths.add],
  ['search', paths.search],
  ['explore', paths.explore],
  ['transcript', (id) => (id ? paths.transcript(idOfKind('episode', id)) : paths.library())],
]);

/** An id may be written with or without its kind in front. */
const idOfKind = (kind: string, id: string): string => (kindOf(id) ? id : `${kind}:${id}`);

function pathOfView([first = '', id]: string[]): string | undefined {
  if (id === undefined) return kindOf(first) ? paths.subject(first) : VIEWS.get(first);
  if (first === 'graph') return paths.graph(kindOf(id) ? { subject: id } : { view: id });
  return first === 'node' || first === 'note' ? paths.subject(id) : undefined;
}

function pathOf({ category, segments }: Address): string | undefined {
  const [first, second, third] = segments;
  if (category === 'settings') return paths.settings(first && encodeURIComponent(first));
  if (!first) return undefined;
  switch (category) {
    case 'view':
      return pathOfView(segments);
    case 'tool':
      return TOOLS.get(first)?.(second);
    case 'clip':
      return paths.subject(idOfKind('quote', first));
    case 'person':
      return paths.subject(
        second && third ? idOfKind(second === 'clip' ? 'quote' : second, third) : idOfKind('person', first),
      );
    case 'frame':
      return paths.graph({ view: first });
    case 'tile-group':
      return paths.graph({ group: first });
    default:
      return undefined;
  }
}

/** Where the address leads in the app, or why it leads nowhere. */
export function destinationOf(address: Address): { path: string } | { unsupported: string } {
  const path = pathOf(address);
  if (path) return { path };
  return {
    unsupported: RESERVED.includes(address.category)
      ? `“${address.category}” addresses are reserved, and not supported by Earshot.`
      : `${formatAddress({ ...address, hints: '' })} is not supported by this version of Earshot.`,
  };
}

function partsOfSubject(id: string): string[] {
  if (kindOf(id) === 'quote') return ['clip', id.slice('quote:'.length)];
  return kindOf(id) === 'person' ? ['person', id.slice('person:'.length)] : ['view', 'node', id];
}

function partsOfPath({ pathname, searchParams }: URL): string[] {
  const [screen = 'home', second, third] = pathname.split('/').filter(Boolean).map(decodeURIComponent);
  const [subject, view, group] = ['subject', 'view', 'group'].map((name) => searchParams.get(name));
  const instance = [searchParams.get('q') ?? searchParams.get('text') ?? []].flat();
  if (screen === 'graph' && view) return ['frame', view];
  if (screen === 'graph' && group) return ['tile-group', group];
  if (subject) return screen === 'graph' ? ['view', 'graph', subject] : partsOfSubject(subject);
  if (screen === 'settings') return second ? [screen, second] : [screen];
  if (screen === 'library' && second) return ['tool', 'transcript', second];
  if (second) return ['tool', second, ...(third ? [third] : instance)];
  const isTool = !VIEWS.has(screen) || (screen === 'search' && instance.length > 0);
  return isTool ? ['tool', screen, ...instance] : ['view', screen];
}

/** The address of a path of the app, with its query. */
export function addressOfPath(path: string): string {
  const [category = '', ...segments] = partsOfPath(new URL(path, 'https://app.invalid'));
  return formatAddress({ category, segments, hints: '' });
}
