// How a show's episodes spell their people, organisations and topics, so that a misheard name can be joined to them.
import type { Relay } from '../../platform/relay/relay.ts';

const NEWEST_EPISODES = 60;
const MOST_SPELLINGS = 600;

/**
 * Those that publishers wrote come first, and then the most widespread. What a machine heard in only one episode may be
 * a mishearing that would spread, and the episode that is being analysed has no say.
 */
export function spellingsOfShow({ db }: Pick<Relay, 'db'>, showId: string, exceptId: string): string[] {
  const sql = `WITH newest AS MATERIALIZED (
      SELECT json_extract(body, '$.people', '$.organisations', '$.topics') AS lists,
        body ->> 'source' != 'speech-to-text' AS written FROM records
      WHERE kind = 'episodes' AND json_valid(body)
        AND id IN (SELECT id FROM mirrored_episodes WHERE show_id = ? AND id != ? ORDER BY sort_key DESC LIMIT ?))
    SELECT atom AS spelling FROM newest, json_tree(lists) WHERE key IN ('name', 'label')
    GROUP BY atom HAVING max(written) OR count(*) > 1 ORDER BY max(written) DESC, count(*) DESC, atom LIMIT ?`;
  return db
    .all<{ spelling: string }>(sql, showId, exceptId, NEWEST_EPISODES, MOST_SPELLINGS)
    .map((row) => row.spelling);
}
