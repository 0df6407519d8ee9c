import type { Finding } from '../../../shared/contract/hosting.ts';
import { messageOf } from '../../../shared/platform/problem.ts';

export type Verdict = Omit<Finding, 'name'>;

export const fine = (detail: string): Verdict => ({ level: 'ok', detail, fix: null });
export const warning = (detail: string, fix: string): Verdict => ({ level: 'warning', detail, fix });

/**
 * Runs one check. `inspect` returns null for a part that is not in use. What it throws is an error, with `fix` as the
 * advice.
 */
export async function check(
  name: string,
  fix: string,
  inspect: () => Verdict | null | Promise<Verdict | null>,
): Promise<Finding[]> {
  try {
    const verdict = await inspect();
    return verdict ? [{ name, ...verdict }] : [];
  } catch (error) {
    return [{ name, level: 'error', detail: messageOf(error).replace(/\.?$/, '.'), fix }];
  }
}

export const together = async (checks: Promise<Finding[]>[]): Promise<Finding[]> => (await Promise.all(checks)).flat();
