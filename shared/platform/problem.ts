import type { ProblemCode } from '../contract/problems.ts';

/** A failure that has a stable code and a sentence for people. Over HTTP it is an RFC 9457 problem document. */
export class Problem extends Error {
  constructor(
    readonly code: ProblemCode,
    detail: string,
    /** Extra members of the problem document. */
    readonly extra: Record<string, unknown> = {},
    /** The status that it was received with, or one of its code's less usual ones. Otherwise the catalogue decides. */
    readonly status?: number,
  ) {
    super(detail);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
