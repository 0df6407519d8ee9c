export const jobsTables = `
CREATE TABLE job_orders (
  position INTEGER PRIMARY KEY,
  id TEXT NOT NULL UNIQUE,
  key TEXT UNIQUE,
  fingerprint TEXT,
  terms TEXT NOT NULL,
  memo TEXT,
  quiet INTEGER NOT NULL,
  stage TEXT NOT NULL DEFAULT 'open' CHECK (stage IN ('open', 'cancelling', 'over'))
);
CREATE TABLE job_log (position INTEGER PRIMARY KEY, job_id TEXT NOT NULL, at TEXT NOT NULL, line TEXT NOT NULL);
CREATE INDEX job_log_by_job ON job_log (job_id, position);

CREATE TABLE spending (id TEXT PRIMARY KEY, at TEXT NOT NULL, day TEXT NOT NULL, usd REAL, job_id TEXT, feed_id TEXT);
CREATE INDEX spending_by_day ON spending (day);
CREATE INDEX spending_by_job ON spending (job_id);
`;
