// What phones may not see of a subscription. `episodes` is the JSON of every episode that the feed has ever listed.
export const feedsTables = `
CREATE TABLE feeds (
  id TEXT PRIMARY KEY,
  stack_feed_id TEXT NOT NULL,
  corpus_url TEXT NOT NULL,
  secret_url TEXT NOT NULL,
  is_listed INTEGER NOT NULL,
  etag TEXT,
  last_modified TEXT,
  episodes TEXT NOT NULL DEFAULT '[]'
);
CREATE TABLE feed_places (
  place TEXT NOT NULL,
  address TEXT NOT NULL,
  feed_id TEXT NOT NULL REFERENCES feeds ON DELETE CASCADE,
  PRIMARY KEY (place, address, feed_id)
);
`;
