// How a show's episodes spell their people, organisations and topics, so that a misheard name can be joined to them.
import type { Relay } from '../../platform/relay/relay.ts';

const NEWEST_EPISODES = 60;
const MOST_SPELLINGS = 600;

/** Most widespread first. The episode that is being analysed has no say. */
export function spellingsOfShow({ db }: Pick<Relay, 'db'>, showId: string, exceptId: string): string[] {
  const sql = `WITH newest AS MATERIALIZED (
      SELECT json_extract(body, '$.people', '$.organisations', '$.topics') AS lists FROM records
      WHERE kind = 'episodes' AND json_valid(body)
        AND id IN (SELECT id FROM mirrored_episodes WHERE show_id = ? AND id != ? ORDER BY sort_key DESC LIMIT ?))
    SELECT atom AS spelling FROM newest, json_tree(lists) WHERE key IN ('name', 'label')
    GROUP BY atom ORDER BY count(*) DESC, atom LIMIT ?`;
  return db
    .all<{ spelling: string }>(sql, showId, exceptId, NEWEST_EPISODES, MOST_SPELLINGS)
    .map((row) => row.spelling);
}
