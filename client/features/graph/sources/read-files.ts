// Reads the files that a person picked. One that cannot be used is named with its cause, and the others still load.
import { episodeFromArtifacts, type Artifacts } from '../../../../shared/corpus/artifacts/episode.ts';
import { isLayer } from '../../../../shared/corpus/artifacts/layer.ts';
import { fieldsOf, listOf, textOf } from '../../../../shared/corpus/artifacts/loose.ts';
import { graphOf, UNNAMED_SHOW, type Graph } from '../../../../shared/discovery/graph/model.ts';
import type { Position } from '../../../../shared/discovery/graph/records.ts';
import { messageOf } from '../../../../shared/platform/problem.ts';
import { decodeText } from '../../../../shared/platform/text/decode.ts';
import { bytes } from '../../../../shared/platform/text/format.ts';
import { loadPicked } from '../../../common/device/protocols.ts';
import { isExport, readExport } from './read-export.ts';

const MAX_BYTES = 200_000_000;
/** A position further out than this is taken to be invalid, and its node is laid out again. */
const FARTHEST = 1_000_000;

export interface Picked {
  /** The file's path from the picked folder, or only its name. */
  path: string;
  /** A file in a folder is read only if its name is that of a graph file or an export. */
  inFolder: boolean;
  file: File;
}

export interface Opened {
  /** The whole graph, with insights and quotes. */
  graph: Graph;
  /** The positions that came with an export. */
  positions: Map<string, Position>;
  read: number;
  refused: { path: string; cause: string }[];
}

/** Matches graph files' names, also after a copy or a second download: `a.gi (1).json`, `a.kg copy.json`. */
const NAMED = /(?:^|[./_ -])(gi|kg|metadata)(?: ?\(\d+\)| copy(?: \d+)?)?\.json$/i;
const isOurs = (path: string): boolean => NAMED.test(path) || /(?:^|\/)earshot[^/]*\.json$/i.test(path);

async function jsonOf(file: File): Promise<unknown> {
  if (file.size > MAX_BYTES) throw new Error(`It is larger than ${bytes(MAX_BYTES)}.`);
  const text = decodeText(new Uint8Array(await (await loadPicked(file)).arrayBuffer())).trim();
  if (!text) throw new Error('It is empty.');
  if (!/^[{[]/.test(text)) throw new Error('It is not JSON.');
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Error(`Its JSON is broken or cut short (${messageOf(error)}).`, { cause: error });
  }
}

/** Tells a file's role from its content, since the file may have been renamed. */
function roleOf(json: unknown, path: string): keyof Artifacts {
  const fields = fieldsOf(json);
  if (!isLayer(json)) {
    if (fields.episode && fields.feed) return 'metadata';
    throw new Error('It has no list of nodes, so it is not a gi.json, a kg.json or an export from Earshot.');
  }
  const types = new Set(listOf(fields.nodes).map((node) => textOf(fieldsOf(node).id) && fieldsOf(node).type));
  if (types.has('Insight') || types.has('Quote')) return 'gi';
  if (!['Episode', 'Topic', 'Entity', 'Person', 'Organization'].some((type) => types.has(type)))
    throw new Error('None of its nodes is an episode, an insight, a topic or a person.');
  return NAMED.exec(path)?.[1]?.toLowerCase() === 'gi' || 'prompt_version' in fields ? 'gi' : 'kg';
}

/** Collects the files that are read, and merges them into one graph. */
class GraphBuilder {
  readonly positions = new Map<string, Position>();
  private readonly exports: Graph[] = [];
  private readonly episodes = new Map<string, Artifacts & { stem: string }>();
  /** Metadata files, keyed both by the file's name without its ending and by the episode's id. */
  private readonly metadata = new Map<string, unknown>();

  add(json: unknown, path: string): void {
    if (isExport(json)) return this.addExport(json);
    const [role, stem, fields] = [roleOf(json, path), path.replace(NAMED, ''), fieldsOf(json)];
    if (role === 'metadata') {
      this.metadata.set(stem, json).set(textOf(fieldsOf(fields.episode).episode_id) ?? stem, json);
      return;
    }
    // A later run of the same episode sorts later, and wins.
    const key = textOf(fields.episode_id) ?? stem;
    this.episodes.set(key, { ...this.episodes.get(key), [role]: json, stem });
  }

  private addExport(json: unknown): void {
    const graph = readExport(json);
    // The layouts of two exports would overlap, so only the first export's positions are used.
    for (const { id, x, y, cluster } of this.exports.length === 0 ? graph.nodes : []) {
      if (x === undefined || y === undefined || cluster === undefined) continue;
      if (Math.hypot(x, y) < FARTHEST) this.positions.set(id, { x, y, cluster });
    }
    this.exports.push(graph);
  }

  get graph(): Graph {
    const episodes = [...this.episodes].map(([key, { stem, ...files }]) => {
      const metadata = this.metadata.get(stem) ?? this.metadata.get(key);
      return episodeFromArtifacts({ ...files, metadata }, { guid: key, feedTitle: UNNAMED_SHOW });
    });
    return merged([graphOf(episodes, { unfold: true }), ...this.exports]);
  }
}

export async function readFiles(picked: Picked[], onProgress?: (done: number, total: number) => void): Promise<Opened> {
  // A Mac writes a `._` file beside each one that it copies to another kind of disk.
  const wanted = picked.filter(({ path, inFolder }) => !inFolder || (isOurs(path) && !/(?:^|\/)\._/.test(path)));
  const builder = new GraphBuilder();
  const refused: Opened['refused'] = [];
  for (const [index, { path, file }] of wanted.sort((a, b) => a.path.localeCompare(b.path)).entries()) {
    onProgress?.(index, wanted.length);
    try {
      builder.add(await jsonOf(file), path);
    } catch (error) {
      refused.push({ path, cause: messageOf(error) });
    }
  }
  return { graph: builder.graph, positions: builder.positions, read: wanted.length - refused.length, refused };
}

function merged(graphs: Graph[]): Graph {
  const nodes = new Map(graphs.flatMap((graph) => graph.nodes).map((node) => [node.id, node]));
  const edges = new Map(graphs.flatMap((graph) => graph.edges).map((edge) => [`${edge.source} ${edge.target}`, edge]));
  return { nodes: [...nodes.values()], edges: [...edges.values()] };
}
