import { Problem } from '../../../shared/platform/problem.ts';
import { alertsSettings } from './alerts.ts';
import type { Setting } from './define.ts';
import { exportsSettings } from './exports.ts';
import { feedsSettings } from './feeds.ts';
import { hostingSettings } from './hosting.ts';
import { jobsSettings } from './jobs.ts';
import { listeningSettings } from './listening.ts';
import { modelsSettings } from './models.ts';
import { relaySettings } from './relay.ts';
import { stackSettings } from './stack.ts';

export const SETTINGS = {
  ...relaySettings,
  ...feedsSettings,
  ...jobsSettings,
  ...listeningSettings,
  ...modelsSettings,
  ...stackSettings,
  ...alertsSettings,
  ...exportsSettings,
  ...hostingSettings,
};

export type Settings = {
  readonly [Name in keyof typeof SETTINGS]: (typeof SETTINGS)[Name] extends Setting<infer Value> ? Value : never;
};

/** Reads every setting, and fails with a line for each bad one. */
export function parseSettings(environment: NodeJS.ProcessEnv = process.env): Settings {
  const values: Record<string, unknown> = {};
  const faults: string[] = [];
  for (const [name, { schema, secret }] of Object.entries<Setting>(SETTINGS)) {
    const given = environment[name]?.trim() || undefined;
    const result = schema.safeParse(given);
    if (result.success) values[name] = result.data;
    else faults.push(`${name} ${result.error.issues[0]?.message}${secret ? '' : `, but is ${JSON.stringify(given)}`}.`);
  }
  if (faults.length > 0) throw new Problem('bad-settings', faults.join('\n'));
  return values as Settings;
}

export function secretsIn(settings: Settings): string[] {
  return Object.entries<Setting>(SETTINGS).flatMap(([name, { secret }]) => {
    const value: unknown = settings[name as keyof Settings];
    return secret && typeof value === 'string' ? [value] : [];
  });
}
