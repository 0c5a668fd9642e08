import { type Contact, findByContact } from '@/features/accounts/contacts';
import { normalizeEmail } from '@/features/accounts/email';
import { readEnrolledPhone } from '@/features/accounts/phone';
import type { Tenant } from '@/platform/db/models';
import { invalidField } from '@/platform/errors';
import type { Services } from '@/platform/services';

// Longer than any name's word, and with a digit.
const ID = /^c(?=.*\d)[a-z0-9]{20,40}$/;

/** The id that an email, phone or id names; null if nobody has it; undefined if the text is none of those. */
export async function identify(
  services: Services,
  tenant: Tenant,
  typed: string,
): Promise<string | null | undefined> {
  if (ID.test(typed.trim())) return typed.trim();
  const contact = contactIn(typed, tenant);
  if (!contact) return undefined;
  return (await findByContact(services, tenant.id, contact))?.id ?? null;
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
