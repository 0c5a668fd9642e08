import type { QueryResultRow } from 'pg';
import type { DatabasePool } from './pool';

/** `Services` is one. */
export interface PoolOwner {
  pool: DatabasePool;
}

/** How long, in milliseconds, a batch waits for an earlier one. So a stuck query holds up only its own. */
const PATIENCE = 2;
/** A second batch leaves once it has this many items, so that PostgreSQL works on one while Node answers the other. */
const WORTH_SENDING = 8;

interface Batch<Item, Result> {
  items: Item[];
  done: Promise<Result>;
  send(): void;
}

interface Line<Item, Result> {
  gathering?: Batch<Item, Result>;
  inFlight: number;
}

/**
 * For work that is too hot for Prisma. Items that come in one turn of the event loop, or while an earlier
 * query is on its way, share one call of `work`. None ever joins a query that has been sent, so each sees all that
 * committed before it was asked. It is never part of a transaction.
 */
export function gathered<Owner extends PoolOwner, Item, Result>(
  work: (owner: Owner, items: Item[]) => Promise<Result>,
): (owner: Owner, item: Item) => Promise<Result> {
  const lines = new WeakMap<DatabasePool, Line<Item, Result>>();

  function open(owner: Owner, line: Line<Item, Result>): Batch<Item, Result> {
    const items: Item[] = [];
    let settle: (result: Promise<Result>) => void;
    const done = new Promise<Result>((resolve) => {
      settle = resolve;
    });
    const timer = line.inFlight ? setTimeout(send, PATIENCE) : void setImmediate(send);
    return { items, done, send };

    function send(): void {
      if (line.gathering?.items !== items) return;
      clearTimeout(timer);
      line.gathering = undefined;
      line.inFlight++;
      settle(work(owner, items).finally(sendNext));
    }

    async function sendNext(): Promise<void> {
      line.inFlight--;
      if (!line.gathering || (line.inFlight && line.gathering.items.length < WORTH_SENDING)) return;
      line.gathering.send();
      // The pool would otherwise write that query only after this batch's callers have had their turn.
      await new Promise(setImmediate);
    }
  }

  return (owner, item) => {
    const line = lines.get(owner.pool) ?? { inFlight: 0 };
    lines.set(owner.pool, line);
    line.gathering ??= open(owner, line);
    const { items, done, send } = line.gathering;
    if (items.push(item) >= WORTH_SENDING && line.inFlight < 2) send();
    return done;
  };
}

/** A gathered read, whose SQL takes the array of keys. */
export function gatheredRead<Stored extends QueryResultRow, Row = Stored>(
  text: string,
  byKey: (rows: Stored[]) => Array<[string, Row]>,
): (owner: PoolOwner, key: string) => Promise<Row | undefined> {
  const read = gathered(async ({ pool }: PoolOwner, keys: string[]) => {
    // PostgreSQL refuses a NUL, which would fail everyone's read.
    const values = [[...new Set(keys)].filter((key) => !key.includes('\0'))];
    const { rows } = await pool.query<Stored>({ name: pool.nameFor(text), text, values });
    return new Map(byKey(rows));
  });
  return async (owner, key) => (await read(owner, key)).get(key);
}
