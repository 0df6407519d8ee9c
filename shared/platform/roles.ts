export const ROLES = ['operator', 'viewer'] as const;
export type Role = (typeof ROLES)[number];
