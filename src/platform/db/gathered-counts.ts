import { gathered, type PoolOwner } from './gathered';
import type { DatabasePool } from './pool';

/** A use's number in its period, and the milliseconds until the next period. */
export interface Counted {
  consumedPoints: number;
  msBeforeNext: number;
}

interface Use {
  key: string;
  /** In milliseconds. */
  period: number;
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

const addUses = gathered(async ({ pool }: PoolOwner, uses: Use[]) => {
  const byKey = new Map<string, Use[]>();
  for (const use of uses) byKey.get(use.key)?.push(use) ?? byKey.set(use.key, [use]);
  const groups = [...byKey.values()];
  const values = [
    [...byKey.keys()],
    groups.map(({ length }) => length),
    groups.map(([first]) => first?.period),
    Date.now(),
  ];
  const { rows } = await pool.query({ name: pool.nameFor(ADD_USES), text: ADD_USES, values });
  return new Map<Use, Counted>(
    rows.flatMap(({ key, points, expire }) => {
      const msBeforeNext = Math.max(Number(expire) - Date.now(), 0);
      return (byKey.get(key) ?? []).map((use, place, { length }) => [
        use,
        { consumedPoints: points - length + place + 1, msBeforeNext },
      ]);
    }),
  );
});

/**
 * Counts one use in the rate limiter's table. Those that come together share a write, and each gets the number that
 * it would have had alone.
 */
export async function countGathered(pool: DatabasePool, use: Use): Promise<Counted> {
  const counted = (await addUses({ pool }, use)).get(use);
  if (!counted) throw new Error('A use went uncounted');
  return counted;
}
