import { PrismaPg } from '@prisma/adapter-pg';
import pg from 'pg';
import type { Logger } from 'pino';
import { SECOND } from '../clock';
import { PrismaClient } from './generated/client';

export function createPool(url: string, size: number, log: Logger): pg.Pool {
  const pool = new pg.Pool({
    connectionString: url,
    max: size,
    // A full pool or a silent server becomes a 503, not a hung request.
    connectionTimeoutMillis: 5 * SECOND,
    query_timeout: 60 * SECOND,
    keepAlive: true,
  });
  // Without listeners, a connection that PostgreSQL drops would crash the process.
  pool.on('error', (err) => log.warn({ err }, 'idle database connection lost'));
  pool.on('connect', (client) => client.on('error', (err) => log.debug({ err }, 'database connection lost')));
  return pool;
}

export function createPrisma(pool: pg.Pool): PrismaClient {
  return new PrismaClient({
    adapter: new PrismaPg(pool),
    transactionOptions: { maxWait: 5 * SECOND, timeout: 30 * SECOND },
  });
}

export async function withConnection<T>(url: string, work: (client: pg.Client) => Promise<T>): Promise<T> {
  const client = await connect(url);
  try {
    return await work(client);
  } finally {
    await client.end();
  }
}

export async function connect(url: string, applicationName = 'portico'): Promise<pg.Client> {
  const client = new pg.Client({
    connectionString: url,
    application_name: applicationName,
    connectionTimeoutMillis: 5 * SECOND,
  });
  // A lost connection also rejects the next query, which is where it is handled.
  client.on('error', () => {});
  await client.connect();
  return client;
}
