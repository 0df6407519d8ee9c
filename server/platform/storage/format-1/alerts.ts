// An event's text is its record; this table orders and finds it. Times that are compared are milliseconds.
export const alertsTables = `
CREATE TABLE events (
  position INTEGER PRIMARY KEY AUTOINCREMENT,
  id TEXT NOT NULL UNIQUE,
  type TEXT NOT NULL,
  rank INTEGER NOT NULL,
  feed_id TEXT,
  tag TEXT,
  at TEXT NOT NULL,
  read INTEGER NOT NULL DEFAULT 0
);
CREATE INDEX events_by_tag ON events (tag) WHERE tag IS NOT NULL;

CREATE TABLE channels (
  id TEXT PRIMARY KEY,
  kind TEXT NOT NULL,
  name TEXT NOT NULL,
  url TEXT NOT NULL,
  secret TEXT,
  types TEXT,
  min_severity TEXT NOT NULL,
  created_at INTEGER NOT NULL,
  paused INTEGER NOT NULL DEFAULT 0,
  problem TEXT,
  failing_since INTEGER,
  not_before INTEGER NOT NULL DEFAULT 0,
  accepted_at INTEGER
);
CREATE TABLE push_subscriptions (
  channel_id TEXT PRIMARY KEY REFERENCES channels ON DELETE CASCADE,
  device_id TEXT NOT NULL,
  role TEXT NOT NULL,
  origin TEXT,
  installed INTEGER,
  permission TEXT,
  shown_at INTEGER,
  unshown_since INTEGER
);

CREATE TABLE deliveries (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  channel_id TEXT NOT NULL REFERENCES channels ON DELETE CASCADE,
  event INTEGER NOT NULL REFERENCES events ON DELETE CASCADE,
  rank INTEGER NOT NULL,
  state TEXT NOT NULL,
  queued_at INTEGER NOT NULL,
  due_at INTEGER NOT NULL,
  tries INTEGER NOT NULL DEFAULT 0,
  hurried INTEGER NOT NULL DEFAULT 0
);
CREATE INDEX deliveries_by_state ON deliveries (channel_id, state, due_at);
CREATE INDEX deliveries_by_event ON deliveries (event);
CREATE INDEX deliveries_retrying ON deliveries (channel_id) WHERE state = 'pending' AND tries > 0;
CREATE TABLE attempts (
  id INTEGER PRIMARY KEY,
  delivery_id INTEGER NOT NULL REFERENCES deliveries ON DELETE CASCADE,
  at INTEGER NOT NULL,
  status INTEGER,
  detail TEXT NOT NULL
);
CREATE INDEX attempts_by_delivery ON attempts (delivery_id);

CREATE TABLE mutes (id TEXT PRIMARY KEY, type TEXT, feed_id TEXT, until TEXT);
`;
