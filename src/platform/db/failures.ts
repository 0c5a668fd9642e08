const OUTAGE_CODE =
  /^(E(CONNREFUSED|CONNRESET|PIPE|TIMEDOUT|HOSTUNREACH|NOTFOUND|AI_AGAIN)|P(100[128]|1017|202[48]|2037)|08...|53300|57P0.)$/;
const OUTAGE_TEXT =
  /connection terminated|terminating connection|timeout exceeded when trying to connect|query read timeout|not queryable|database system is|DatabaseNotReachable|ConnectionClosed|can't reach database|server has closed the connection/i;

/** pg, Prisma and its adapter each report a database that is away in their own manner, often wrapped. */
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
