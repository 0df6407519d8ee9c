/** A failure that has a stable code and a sentence for people. Over HTTP it is an RFC 9457 problem document. */
export class Problem extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    detail: string,
    /** More members of the document. */
    readonly extra: Record<string, unknown> = {},
  ) {
    super(detail);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
