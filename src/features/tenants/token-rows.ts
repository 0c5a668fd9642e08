import { ago, MINUTE } from '@/platform/clock';
import { hashToken } from '@/platform/crypto/tokens';
import { gatheredRead } from '@/platform/db/gathered';
import { type JsonRow, modelOf } from '@/platform/db/json-rows';
import type { ApiKey, DirectoryToken, Tenant } from '@/platform/db/models';
import { ON_PRIMARY } from '@/platform/db/primary';
import type { Services } from '@/platform/services';

interface Models {
  api_keys: ApiKey;
  directory_tokens: DirectoryToken;
}

type Row<Table extends keyof Models> = Models[Table] & { tenant: Tenant };

interface TokenRows<Table extends keyof Models> {
  /**
   * It reads the row every time, so a revocation holds on every instance from the next request on. A suspended
   * tenant's tokens are not found.
   */
  find(services: Services, token: string): Promise<Row<Table> | undefined>;
  /** To the minute, so that a busy token does not turn every read into a write. */
  noteUse(services: Services, row: Row<Table>): Promise<void>;
}

interface Stored {
  token: JsonRow;
  /** The first of a tenant's rows brings it for them all. */
  tenant: JsonRow | null;
}

/** The tokens in this table, which a tenant's programs send with each request. */
export function tokenRows<Table extends keyof Models>(table: Table): TokenRows<Table> {
  const read = gatheredRead(
    `SELECT to_json(k) AS token,
       CASE WHEN row_number() OVER (PARTITION BY k.tenant_id) = 1 THEN to_json(t) END AS tenant
     FROM unnest((SELECT $1::text[])) AS wanted,
       LATERAL (SELECT * FROM ${table} WHERE token_hash = wanted LIMIT 1) k,
       LATERAL (SELECT * FROM tenants WHERE id = k.tenant_id AND suspended_at IS NULL LIMIT 1) t
     WHERE ${ON_PRIMARY}`,
    (rows: Stored[]) => {
      const tenants = rows.flatMap(({ tenant }) => (tenant ? [modelOf<Tenant>(tenant)] : []));
      return rows.map(({ token }) => {
        const row = modelOf<Row<Table>>(token);
        row.tenant = tenants.find(({ id }) => id === row.tenantId) as Tenant;
        return [row.tokenHash, row];
      });
    },
  );

  return {
    find: (services, token) => read(services, hashToken(token)),
    async noteUse({ pool, clock }, { id, lastUsedAt }) {
      if (lastUsedAt && lastUsedAt > ago(clock, MINUTE)) return;
      await pool.query(`UPDATE ${table} SET last_used_at = $2 WHERE id = $1`, [id, clock.now()]);
    },
  };
}
