export const relayTables = `
CREATE TABLE kept (name TEXT PRIMARY KEY, value TEXT NOT NULL);

CREATE TABLE records (
  revision INTEGER PRIMARY KEY AUTOINCREMENT,
  kind TEXT NOT NULL,
  id TEXT NOT NULL,
  body TEXT,
  UNIQUE (kind, id)
);
CREATE INDEX removals ON records (revision) WHERE body IS NULL;
CREATE TABLE epochs (position INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, first_revision INTEGER NOT NULL);

CREATE TABLE devices (
  id TEXT PRIMARY KEY,
  kind TEXT NOT NULL,
  name TEXT NOT NULL,
  role TEXT NOT NULL,
  token_hash TEXT NOT NULL UNIQUE,
  created_at TEXT NOT NULL,
  last_seen_at TEXT,
  revoked_at TEXT
);
CREATE TABLE pairings (code_hash TEXT PRIMARY KEY, role TEXT NOT NULL, expires_at TEXT NOT NULL);
`;
