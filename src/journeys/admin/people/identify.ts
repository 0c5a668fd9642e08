import { type Contact, findByContact } from '@/features/accounts/contacts';
import { normalizeEmail } from '@/features/accounts/email';
import { readEnrolledPhone } from '@/features/accounts/phone';
import type { Tenant } from '@/platform/db/models';
import { invalidField } from '@/platform/errors';
import { accountIdInput } from '@/platform/inputs';
import type { Services } from '@/platform/services';

// Longer than any name's word, and with a digit.
const ID = /^c(?=.*\d)[a-z0-9]{20,40}$/;

/** The id that an email, phone or id names; null if nobody has it; undefined if the text is none of those. */
export async function identify(
  services: Services,
  tenant: Tenant,
  typed: string,
): Promise<string | null | undefined> {
  const text = typed.trim();
  if (ID.test(text)) return text;
  const contact = contactIn(typed, tenant);
  const holder = contact && (await findByContact(services, tenant.id, contact));
  if (holder) return holder.id;
  // An id that Portico did not make looks like any other word.
  const where = { id: text, tenantId: tenant.id };
  if (accountIdInput.safeParse(text).success && (await services.db.user.count({ where }))) return text;
  return contact && null;
}

/** For each contact that is given, the id of whoever has it, or null. */
export function holdersOf(
  services: Services,
  tenant: Tenant,
  typed: { email?: string; phone?: string },
): Promise<Array<string | null>> {
  const kinds = (['email', 'phone'] as const).filter((kind) => typed[kind] !== undefined);
  return Promise.all(
    kinds.map(async (kind) => {
      const contact = contactIn(typed[kind] ?? '', tenant);
      if (contact?.kind !== kind) throw invalidField(kind, `errors.${kind}Invalid`);
      return (await findByContact(services, tenant.id, contact))?.id ?? null;
    }),
  );
}

function contactIn(typed: string, tenant: Tenant): Contact | undefined {
  const email = normalizeEmail(typed);
  if (email) return { kind: 'email', value: email };
  const phone = readEnrolledPhone(typed, tenant);
  return phone ? { kind: 'phone', value: phone } : undefined;
}
