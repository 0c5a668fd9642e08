import type { Origin } from '@/features/audit/record';
import type { Tenant } from '@/platform/db/models';

/** Someone, or some API key, with an admin's powers over exactly one tenant. */
export interface Admin {
  tenant: Tenant;
  /** Absent for an API key and for the operator. */
  userId?: string;
  origin: Origin;
}
