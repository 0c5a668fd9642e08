import { createHmac } from 'node:crypto';
import { newToken } from '@/platform/crypto/tokens';
import type { AuditEvent } from '@/platform/db/models';
import { lockUntilCommit } from '@/platform/db/transaction';
import type { Services } from '@/platform/services';
import { type Bytes, contentOf, hex } from './fingerprint';

/** A place in a chain, and the seal there. */
export interface Link {
  position: bigint;
  seal: Bytes;
}

export interface Chain {
  tenantId: string;
  key: string;
  /** The last link that retention took. */
  pruned: Link;
  head: Link;
}

const START: Link = { position: 0n, seal: new Uint8Array() };

/** Binds a key to its tenant, so that no other encrypted value can be put in its place. */
const keyLabel = (tenantId: string) => `audit-chain:${tenantId}:`;

/** Made with the tenant and never again, so that a chain which is missing was removed. */
export async function startChain({ db, cipher }: Services, tenantId: string): Promise<void> {
  const key = keyLabel(tenantId) + newToken();
  const ends = columnsOf({ tenantId, key, pruned: START, head: START });
  await db.auditChain.create({ data: { tenantId, keyEncrypted: cipher.encrypt(key), ...ends } });
}

/** Null if the chain's own row was removed or changed. */
export async function readChain({ db, cipher }: Services, tenantId: string): Promise<Chain | null> {
  const row = await db.auditChain.findUnique({ where: { tenantId } });
  // The cipher would pass on a value that was never encrypted.
  if (!row?.keyEncrypted.startsWith('enc:')) return null;
  let key: string;
  try {
    key = cipher.decrypt(row.keyEncrypted);
  } catch {
    return null;
  }
  const pruned = { position: row.prunedPosition, seal: row.prunedSeal };
  const chain = { tenantId, key, pruned, head: { position: row.headPosition, seal: row.headSeal } };
  const intact = key.startsWith(keyLabel(tenantId)) && hex(columnsOf(chain).signature) === hex(row.signature);
  return intact ? chain : null;
}

/** Everything that changes a tenant's existing events takes turns. Recording a new one never waits. */
export function lockChain(tx: Services, tenantId: string): Promise<void> {
  return lockUntilCommit(tx, `audit:${tenantId}`);
}

export async function saveChain({ db }: Services, chain: Chain): Promise<void> {
  await db.auditChain.update({ where: { tenantId: chain.tenantId }, data: columnsOf(chain) });
}

export function nextLink({ key }: Chain, previous: Link, event: AuditEvent): Link {
  const position = previous.position + 1n;
  return { position, seal: mac(key, 'event', position, hex(previous.seal), event.id, contentOf(event)) };
}

/** Whether the event was sealed, as it now reads, directly after `previous`. */
export function follows(chain: Chain, previous: Link, event: AuditEvent): boolean {
  return hex(nextLink(chain, previous, event).seal) === hex(event.seal);
}

export function linkOf({ position, seal }: AuditEvent): Link {
  return { position: position ?? START.position, seal: seal ?? START.seal };
}

function columnsOf({ key, pruned, head }: Chain) {
  return {
    prunedPosition: pruned.position,
    prunedSeal: pruned.seal,
    headPosition: head.position,
    headSeal: head.seal,
    signature: mac(key, 'ends', pruned.position, hex(pruned.seal), head.position, hex(head.seal)),
  };
}

function mac(key: string, ...parts: Array<string | bigint>): Bytes {
  return createHmac('sha256', key).update(parts.join('\n')).digest();
}
