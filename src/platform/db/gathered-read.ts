import type { Pool, QueryResultRow } from 'pg';
import type { Services } from '../services';

/** How long, in milliseconds, a batch waits for an earlier one. So a stuck query holds up only its own. */
const PATIENCE = 2;
/** A second batch leaves once it has this many keys, so that PostgreSQL works on one while Node answers the other. */
const WORTH_SENDING = 8;

interface Batch<Result> {
  keys: Set<string>;
  done: Promise<Result>;
  send(): void;
}

interface Line<Result> {
  gathering?: Batch<Result>;
  inFlight: number;
}

/**
 * Work by key that is too hot for Prisma. Keys that are asked for in one turn of the event loop, or while an earlier
 * query is on its way, share one call of `work`. None ever joins a query that has been sent, so each sees all that
 * committed before it was asked. It is never part of a transaction.
 */
export function gathered<Result>(
  work: (services: Services, keys: string[]) => Promise<Result>,
): (services: Services, key: string) => Promise<Result> {
  const lines = new WeakMap<Pool, Line<Result>>();

  function open(services: Services, line: Line<Result>): Batch<Result> {
    const keys = new Set<string>();
    let settle: (result: Promise<Result>) => void;
    const done = new Promise<Result>((resolve) => {
      settle = resolve;
    });
    const timer = line.inFlight ? setTimeout(send, PATIENCE) : void setImmediate(send);
    return { keys, done, send };

    function send(): void {
      if (line.gathering?.keys !== keys) return;
      clearTimeout(timer);
      line.gathering = undefined;
      line.inFlight++;
      settle(work(services, [...keys]).finally(sendNext));
    }

    async function sendNext(): Promise<void> {
      line.inFlight--;
      if (!line.gathering || (line.inFlight && line.gathering.keys.size < WORTH_SENDING)) return;
      line.gathering.send();
      // The pool would otherwise write that query only after this batch's callers have had their turn.
      await new Promise(setImmediate);
    }
  }

  return (services, key) => {
    const line = lines.get(services.pool) ?? { inFlight: 0 };
    lines.set(services.pool, line);
    line.gathering ??= open(services, line);
    const { keys, done, send } = line.gathering;
    if (keys.add(key).size >= WORTH_SENDING && line.inFlight < 2) send();
    return done;
  };
}

/** A gathered read, whose SQL takes the array of keys. */
export function gatheredRead<Stored extends QueryResultRow, Row = Stored>(
  text: string,
  byKey: (rows: Stored[]) => Array<[string, Row]>,
): (services: Services, key: string) => Promise<Row | undefined> {
  const read = gathered(async ({ pool }, keys) => {
    // PostgreSQL refuses a NUL, which would fail everyone's read.
    const values = [keys.filter((key) => !key.includes('\0'))];
    const { rows } = await pool.query<Stored>({ name: pool.nameFor(text), text, values });
    return new Map(byKey(rows));
  });
  return async (services, key) => (await read(services, key)).get(key);
}
