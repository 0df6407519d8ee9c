// The stack's operator YAML, which also holds its profile and its schedules. The stack has no version check of its own.
import pLimit from 'p-limit';
import type { Document } from 'yaml';
import type { OperatorConfig, Schedule, Schedules } from '../../../../shared/contract/remote-stack.ts';
import { Problem } from '../../../../shared/platform/problem.ts';
import { sha256 } from '../../../platform/access/secrets.ts';
import { perRelay, type Relay } from '../../../platform/relay/relay.ts';
import { call } from './calls.ts';
import { corpusLocation } from './corpus-location.ts';
import { checkPath, diagnosisOf } from './diagnose.ts';
import { configReply, schedulesReply } from './replies.ts';

type Stored = ReturnType<typeof configReply.parse>;

/** Each change reads, edits and writes the whole file, so they go one at a time. */
const writeQueueOf = perRelay(() => pLimit(1));

const read = (relay: Relay, path: string): Promise<Stored> =>
  call(relay, { route: '/api/operator-config', query: { path } }, configReply);

const write = (relay: Relay, path: string, content: string): Promise<Stored> =>
  call(relay, { method: 'PUT', route: '/api/operator-config', query: { path }, body: { content } }, configReply);

/** Copies the config. Writing it is also what creates the folder `to`. */
export function copyConfig(relay: Relay, from: string, to: string): Promise<unknown> {
  return writeQueueOf(relay)(async () => write(relay, to, (await read(relay, from)).content));
}

const versionOf = (content: string): string => sha256(content).slice(0, 16);

async function describe({ content, available_profiles, default_profile }: Stored): Promise<OperatorConfig> {
  const { parseDocument } = await import('yaml');
  const profile = parseDocument(content).get('profile');
  return {
    content,
    version: versionOf(content),
    profile: typeof profile === 'string' ? profile : null,
    profiles: available_profiles,
    defaultProfile: default_profile,
  };
}

/** Asking for the config of a folder that does not exist would create it, so a wrong path must never get this far. */
export async function checkedPath(relay: Relay): Promise<string> {
  const { path, identity } = corpusLocation(relay);
  if (diagnosisOf(relay).thoroughFor !== identity) await checkPath(relay, path);
  return path;
}

export async function readConfig(relay: Relay): Promise<OperatorConfig> {
  return describe(await read(relay, await checkedPath(relay)));
}

function change(relay: Relay, edit: (stored: Stored) => Promise<string>): Promise<OperatorConfig> {
  return writeQueueOf(relay)(async () => {
    const path = await checkedPath(relay);
    const stored = await read(relay, path);
    const changed = await describe({ ...stored, content: await edit(stored) });
    // The stack would save an unknown profile, and then refuse every job.
    if (changed.profile && changed.profiles.length > 0 && !changed.profiles.includes(changed.profile)) {
      const detail = `The stack has no profile “${changed.profile}”. It has ${changed.profiles.join(', ')}.`;
      throw new Problem('unknown-profile', detail);
    }
    return describe(await write(relay, path, changed.content));
  });
}

export function saveConfig(relay: Relay, content: string, version: string): Promise<OperatorConfig> {
  return change(relay, async (stored) => {
    if (versionOf(stored.content) === version) return content;
    throw new Problem('config-changed', 'The configuration was changed elsewhere since you opened it. Load it again.');
  });
}

/** Edits the document in place, so that its comments and other keys stay. */
function editYaml(relay: Relay, edit: (document: Document) => void): Promise<OperatorConfig> {
  return change(relay, async ({ content }) => {
    const { parseDocument, isMap } = await import('yaml');
    // The stack reads YAML 1.1, where a name such as `no` or `4:30` needs quotes.
    const document: Document = parseDocument(content, { version: '1.1' });
    if (document.errors.length > 0 || (document.contents !== null && !isMap(document.contents))) {
      throw new Problem('config-broken', "The stack's configuration is not valid YAML. Mend it in the editor first.");
    }
    edit(document);
    return document.toString({ lineWidth: 0 });
  });
}

export function chooseProfile(relay: Relay, profile: string | null): Promise<OperatorConfig> {
  return editYaml(relay, (document) => {
    if (profile !== null) document.set('profile', profile);
    else if (document.has('profile')) document.delete('profile');
  });
}

export async function readSchedules(relay: Relay): Promise<Schedules> {
  const reply = await call(
    relay,
    { route: '/api/scheduled-jobs', query: { path: corpusLocation(relay).path } },
    schedulesReply,
  );
  const items = reply.jobs.map(({ next_run_at, ...schedule }) => ({ ...schedule, nextRunAt: next_run_at }));
  return { items, timeZone: reply.timezone, isRunning: reply.scheduler_running };
}

/** Adds, changes or (with null) removes the schedule of this name, and keeps whatever else its entry holds. */
export async function changeSchedule(
  relay: Relay,
  name: string,
  schedule: Pick<Schedule, 'cron' | 'enabled'> | null,
): Promise<Schedules> {
  const { isSeq, isMap } = await import('yaml');
  await editYaml(relay, (document) => {
    const listed = document.get('scheduled_jobs');
    const entries = isSeq(listed) ? listed.items : [];
    const index = entries.findIndex((entry) => isMap(entry) && entry.get('name') === name);
    if (schedule === null) {
      if (index >= 0) entries.splice(index, 1);
    } else if (index >= 0) {
      for (const [key, value] of Object.entries(schedule)) document.setIn(['scheduled_jobs', index, key], value);
    } else if (entries.length > 0) entries.push(document.createNode({ name, ...schedule }));
    else document.set('scheduled_jobs', document.createNode([{ name, ...schedule }]));
  });
  return readSchedules(relay);
}
