const SOCKET = 'E(CONNREFUSED|CONNRESET|CONNABORTED|PIPE|TIMEDOUT|HOSTUNREACH|NETUNREACH|NOTFOUND|AI_AGAIN)';
const PRISMA = 'P(100[0-38]|101[07]|202[48]|203[47])';
const SQLSTATE = [
  '08...', // the connection, and whatever PgBouncer refuses
  '25006', // read-only, as after a failover
  '25P03', // idle in a transaction for too long
  '28...', // our credentials are refused
  '3D000', // the database is gone
  '40(001|P01)', // lost to another transaction
  '53...', // out of disk, memory or connections
  '57...', // timed out, shutting down or starting up
  '58...', // input and output
];

const OUTAGE_CODE = new RegExp(`^(${[SOCKET, PRISMA, ...SQLSTATE].join('|')})$`);
const OUTAGE_TEXT =
  /connection terminated|terminating connection|timeout (exceeded when trying to connect|expired)|not queryable|not currently accepting connections|database system is|DatabaseNotReachable|ConnectionClosed|can't reach database|server has closed the connection/i;

/**
 * The database could not do the work now, through no fault of the request. pg, Prisma and its adapter each
 * report that in their own manner, often wrapped.
 */
export function isDatabaseOutage(error: unknown, depth = 0): boolean {
  if (!(error instanceof Object) || depth > 4) return false;
  const { code, originalCode, message, cause, meta } = error as Record<string, unknown>;
  return (
    OUTAGE_CODE.test(String(code ?? originalCode)) ||
    OUTAGE_TEXT.test(String(message).trim().split('\n').at(-1) ?? '') ||
    isDatabaseOutage(cause ?? (meta as { driverAdapterError?: unknown })?.driverAdapterError, depth + 1)
  );
}

export function isUniqueViolation(error: unknown): boolean {
  return (error as { code?: string } | undefined)?.code === 'P2002';
}
