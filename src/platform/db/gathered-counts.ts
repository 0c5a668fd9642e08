import type { DatabasePool } from './pool';

/** A use's number in its period, and the milliseconds until the next period. */
export interface Counted {
  consumedPoints: number;
  msBeforeNext: number;
}

interface Batch {
  uses: Map<string, { count: number; period: number }>;
  totals: Promise<Map<string, { points: number; expire: string }>>;
}

// Rows are locked in the order of their keys, or two instances could each hold one that the other wants.
const ADD_USES = `
  INSERT INTO rate_limits AS l (key, points, expire)
  SELECT key, count, $4::bigint + period
  FROM unnest((SELECT $1::text[]), (SELECT $2::int[]), (SELECT $3::bigint[])) AS used (key, count, period)
  ORDER BY key
  ON CONFLICT (key) DO UPDATE SET
    points = excluded.points + CASE WHEN l.expire <= $4 THEN 0 ELSE l.points END,
    expire = CASE WHEN l.expire <= $4 THEN excluded.expire ELSE l.expire END
  RETURNING key, points, expire`;

/**
 * Counts one use in the rate limiter's table, for a `period` in milliseconds. Those counted in one turn of the
 * event loop share one write, and each gets the number that it would have had alone.
 */
export function gatheredCounts(pool: DatabasePool): (key: string, period: number) => Promise<Counted> {
  const name = pool.nameFor(ADD_USES);
  let gathering: Batch | undefined;

  function open(): Batch {
    const uses: Batch['uses'] = new Map();
    const totals = new Promise(setImmediate).then(async () => {
      gathering = undefined;
      const all = [...uses.values()];
      const values = [
        [...uses.keys()],
        all.map(({ count }) => count),
        all.map(({ period }) => period),
        Date.now(),
      ];
      const { rows } = await pool.query({ name, text: ADD_USES, values });
      return new Map(rows.map((row) => [row.key, row]));
    });
    return { uses, totals };
  }

  return async (key, period) => {
    gathering ??= open();
    const { uses, totals } = gathering;
    const used = uses.get(key) ?? { count: 0, period };
    uses.set(key, used);
    const place = ++used.count;
    const total = (await totals).get(key);
    if (!total) throw new Error('A use went uncounted');
    return {
      consumedPoints: total.points - used.count + place,
      msBeforeNext: Math.max(Number(total.expire) - Date.now(), 0),
    };
  };
}
