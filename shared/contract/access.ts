export const ROLES = ['operator', 'viewer'] as const;
export type Role = (typeof ROLES)[number];

/** Who is asking: a paired browser, or a script with a bearer token. */
export interface Caller {
  id: string;
  name: string;
  role: Role;
}

export interface Device extends Caller {
  kind: 'browser' | 'token';
  createdAt: string;
  lastSeenAt: string | null;
}

export interface Pairing {
  code: string;
  url: string;
  role: Role;
  expiresAt: string;
}
