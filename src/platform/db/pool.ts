import { hash } from 'node:crypto';
import type { Socket } from 'node:net';
import pg from 'pg';
import type { Logger } from 'pino';
import { MINUTE, SECOND } from '../clock';
import { isDatabaseOutage } from './failures';
import { failUnreplicatedCommits, followPrimary } from './primary';

/** How long one statement may take. Someone waits for a server's, while a command's may span a tenant. */
export const STATEMENT_LIMIT: Record<'server' | 'command', number> = {
  server: 10 * SECOND,
  command: 5 * MINUTE,
};
export const TRANSACTION_LIMIT: number = 30 * SECOND;

/** A new connection costs a process, a password check and cold caches: more than the statements it then runs. */
const IDLE_LIMIT = 5 * MINUTE;

export const CONNECTION_SETTINGS: pg.ClientConfig = {
  connectionTimeoutMillis: 5 * SECOND,
  keepAlive: true,
  keepAliveInitialDelayMillis: 10 * SECOND,
};

export interface PoolOptions {
  size: number;
  statementLimit: number;
  /** The URL names a pooler, where a session's settings would stay behind for other clients. */
  pooled?: boolean;
}

type Connected = (error: Error | undefined, client: pg.PoolClient | undefined, done: () => void) => void;

/**
 * A pool in which nothing waits for long, and only the primary answers. A full pool, a silent server or a standby
 * is an error, and so a 503.
 */
export class DatabasePool extends pg.Pool {
  /** How often the database has failed a caller. */
  failures = 0;
  private readonly prepares: boolean;
  private readonly names = new Map<string, string>();

  constructor(url: string, { size, statementLimit, pooled }: PoolOptions, log: Logger) {
    // PostgreSQL then also lets go of what an instance that gave up, froze or vanished was holding.
    const limits = `SET statement_timeout = ${statementLimit};
      SET idle_in_transaction_session_timeout = ${TRANSACTION_LIMIT}`;
    const admit = followPrimary();
    super({
      ...CONNECTION_SETTINGS,
      connectionString: url,
      application_name: 'portico',
      max: size,
      idleTimeoutMillis: IDLE_LIMIT,
      onConnect: async (connected) => {
        const client = connected as pg.Client;
        hangUpOnSilence(client, statementLimit);
        failUnreplicatedCommits(client);
        await admit(client);
        if (!pooled) await client.query(limits);
      },
    });
    this.prepares = !pooled;
    // Without listeners, a connection that PostgreSQL drops would crash the process.
    this.on('connect', (client) => client.on('error', () => this.failures++));
    this.on('error', (err) => log.warn({ err }, 'idle database connection lost'));
    this.on('release', (error, client) => {
      if (isDatabaseOutage(error)) this.failures++;
      // The next caller's writes would join a transaction that nobody will commit.
      if (client.getTransactionStatus() !== 'I') void (client as unknown as pg.Client).end();
    });
  }

  /** The name under which to prepare a statement, or none behind a pooler, which could not follow it. */
  nameFor(sql: string): string | undefined {
    if (!this.prepares) return undefined;
    if (!this.names.has(sql)) this.names.set(sql, hash('sha1', sql));
    return this.names.get(sql);
  }

  override connect(): Promise<pg.PoolClient>;
  override connect(connected: Connected): void;
  override connect(connected?: Connected): Promise<pg.PoolClient> | undefined {
    const connecting = super.connect();
    connecting.then(
      (client) => connected?.(undefined, client, client.release),
      (error) => {
        this.failures++;
        connected?.(error, undefined, () => {});
      },
    );
    return connected ? undefined : connecting;
  }
}

/** pg's own `query_timeout` keeps the connection, and with it a transaction whose rollback was never sent. */
function hangUpOnSilence(client: pg.Client, limit: number): void {
  const socket = client.connection.stream as Socket;
  socket.setTimeout(limit).on('timeout', () => {
    if ((client as { readyForQuery?: boolean }).readyForQuery) return;
    socket.destroy(
      Object.assign(new Error('Connection terminated: no answer in time'), { code: 'ETIMEDOUT' }),
    );
  });
}
