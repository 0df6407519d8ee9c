// Pairing, sessions, devices and tokens.
import { z } from 'zod';
import { ROLES } from '../platform/roles.ts';
import { noContent, pageQuery, pageSchema, time, type Declarations } from './declaration.ts';

/** Who is asking: a paired browser, or a script with a bearer token. */
export const callerSchema = z.object({ id: z.string(), name: z.string(), role: z.enum(ROLES) }).meta({ id: 'Caller' });
export type Caller = z.infer<typeof callerSchema>;

export const deviceSchema = callerSchema
  .extend({ kind: z.enum(['browser', 'token']), createdAt: time, lastSeenAt: time.nullable() })
  .meta({ id: 'Device' });
export type Device = z.infer<typeof deviceSchema>;

export const pairingSchema = z
  .object({ code: z.string(), url: z.string(), role: z.enum(ROLES), expiresAt: time })
  .meta({ id: 'Pairing' });
export type Pairing = z.infer<typeof pairingSchema>;

const role = z.enum(ROLES).default('operator');
const name = z.string().trim().min(1).max(80);

export const ACCESS_ROUTES = {
  'POST /api/pairings': {
    summary: 'Make a pairing code, and a link that pairs the browser that opens it',
    access: 'operator',
    body: z.object({ role }),
    status: 201,
    reply: pairingSchema,
  },
  'POST /api/session': {
    summary: 'Pair this browser with a code',
    access: 'open',
    body: z.object({ code: z.string().max(40), name: name.default('Browser') }),
    status: 201,
    reply: callerSchema,
  },
  'GET /api/session': {
    summary: 'Who is asking; renews the cookie',
    access: 'viewer',
    reply: callerSchema,
  },
  'DELETE /api/session': {
    summary: 'Sign this device out',
    access: 'viewer',
    reply: noContent,
  },
  'POST /api/session/pairings': {
    summary: "Make a code for this device's own role, to carry it into the installed app",
    access: 'viewer',
    status: 201,
    reply: pairingSchema,
  },
  'GET /api/devices': {
    summary: 'List paired devices and issued tokens',
    access: 'operator',
    query: pageQuery,
    reply: pageSchema(deviceSchema),
  },
  'DELETE /api/devices/:id': {
    summary: 'Revoke a device or a token',
    access: 'operator',
    reply: noContent,
  },
  'POST /api/tokens': {
    summary: 'Issue a bearer token for a script; it is shown once',
    access: 'operator',
    body: z.object({ name, role }),
    status: 201,
    reply: callerSchema.extend({ token: z.string() }),
  },
} satisfies Declarations;
