export const mirrorTables = `
CREATE TABLE mirrored_episodes (
  id TEXT PRIMARY KEY,
  show_id TEXT NOT NULL,
  stack_feed_id TEXT NOT NULL,
  stack_episode_id TEXT NOT NULL,
  metadata_path TEXT NOT NULL,
  version TEXT NOT NULL,
  sort_key TEXT,
  audio_url TEXT,
  fault TEXT,
  failed_reads INTEGER NOT NULL,
  read_at TEXT NOT NULL,
  first_path TEXT NOT NULL,
  first_read_at TEXT NOT NULL
);
CREATE INDEX mirrored_by_show ON mirrored_episodes (show_id);
CREATE INDEX mirrored_by_date ON mirrored_episodes (sort_key);
CREATE INDEX mirrored_by_path ON mirrored_episodes (metadata_path);
CREATE TABLE mirrored_shows (id TEXT PRIMARY KEY, cover_url TEXT, as_of TEXT NOT NULL);

CREATE TABLE stack_feed_aliases (url_hash TEXT PRIMARY KEY, stack_feed_id TEXT NOT NULL);
CREATE TABLE stack_jobs (id TEXT PRIMARY KEY, job_id TEXT);
CREATE TABLE stack_posts (job_id TEXT PRIMARY KEY, path TEXT NOT NULL);
CREATE TABLE stack_runs (
  id TEXT PRIMARY KEY,
  path TEXT NOT NULL,
  run_id TEXT,
  at TEXT NOT NULL,
  usd REAL,
  episodes INTEGER NOT NULL,
  failed_episodes INTEGER NOT NULL,
  is_read INTEGER NOT NULL,
  job_id TEXT
);
`;
