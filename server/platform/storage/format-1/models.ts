export const modelsTables = `
CREATE TABLE paid_results (key TEXT PRIMARY KEY, result TEXT NOT NULL, at TEXT NOT NULL);
CREATE INDEX paid_results_by_age ON paid_results (at);

CREATE TABLE embeddings (
  episode_id TEXT PRIMARY KEY,
  model TEXT NOT NULL,
  dimensions INTEGER NOT NULL,
  vectors BLOB NOT NULL,
  passages TEXT NOT NULL
);

CREATE TABLE watch_matches (
  watch_id TEXT NOT NULL,
  episode_id TEXT NOT NULL,
  at TEXT NOT NULL,
  PRIMARY KEY (watch_id, episode_id)
) WITHOUT ROWID;
`;
