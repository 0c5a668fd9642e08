import { type Account, localeOf } from '@/features/accounts/accounts';
import { emailOf, phoneOf } from '@/features/accounts/contacts';
import type { AuditAction } from '@/features/audit/actions';
import type { Origin } from '@/features/audit/record';
import { issueUndoLink } from '@/features/factors/mailed-links';
import { mailTime } from '@/features/messaging/mail-kinds';
import { sendMail } from '@/features/messaging/send-mail';
import { reserveSms, sendSms } from '@/features/messaging/send-sms';
import { getTenant } from '@/features/tenants/tenants';
import { CATALOGS, type Messages } from '@/messages/catalogs';
import { translate } from '@/messages/translate';
import { isAppError } from '@/platform/errors';
import { type BackgroundWork, enqueue, handle, type Job } from '@/platform/queue/jobs';
import type { Limit } from '@/platform/rate-limiter';
import type { Services } from '@/platform/services';
import type { ChangeEvent } from './changes';
import type { Snapshot } from './snapshot';

export interface News {
  before: Account;
  after: Account;
  events: ChangeEvent[];
  /** Puts a "this wasn't me" link in the mail to the address that the account had. */
  undo?: { snapshot: Snapshot; causedBy?: string };
}

interface TextNotice {
  tenantId: string;
  to: string;
  text: string;
  wasProved?: boolean;
}

const TEXTS_PER_PHONE: Limit = { name: 'notice-phone', max: 5, seconds: 86400 };

// A job, because the guards against toll fraud cannot be asked inside the change's transaction.
const textNoticeJob: Job<TextNotice> = { name: 'text-notice', maxAttempts: 6 };

export const credentialsWork: BackgroundWork = { jobs: [handle(textNoticeJob, sendTextNotice)] };

const isNews = (action: AuditAction): action is keyof Messages['mail']['changes'] =>
  action in CATALOGS.en.mail.changes;

/** Tells the owner, and any address or number that the change displaced. */
export async function announce(
  tx: Services,
  origin: Origin,
  { before, after, events, undo }: News,
): Promise<void> {
  const { tenantId } = before;
  const locale = localeOf(before, origin);
  const actions = new Set(events.map(({ action }) => action).filter(isNews));
  if (actions.size === 0) return;
  const change = [...actions].map((action) => translate(locale, `mail.changes.${action}`)).join('\n');
  const values = { change, time: mailTime(tx.clock.now(), locale) };

  const [oldEmail, email] = [emailOf(tx, before), emailOf(tx, after)];
  if (undo && oldEmail) {
    const link = await issueUndoLink(tx, before, oldEmail, undo.causedBy, JSON.stringify(undo.snapshot));
    await sendMail(tx, {
      tenantId,
      to: oldEmail,
      locale,
      kind: 'credentialChange',
      values: { ...values, link },
    });
  } else if (!undo) {
    for (const to of new Set([oldEmail, email])) {
      if (to) await sendMail(tx, { tenantId, to, locale, kind: 'credentialNotice', values });
    }
  }

  const oldPhone = phoneOf(tx, before);
  const displaced = oldPhone !== phoneOf(tx, after);
  if (oldPhone && (displaced || !oldEmail)) {
    const words = { tenant: before.tenant.name, change };
    const text = translate(locale, displaced ? 'mail.sms.phoneChanged' : 'mail.sms.changed', words);
    await enqueue(tx, textNoticeJob, { tenantId, to: oldPhone, text, wasProved: before.phoneVerified });
  }
}

/** A notice that the guards refuse is left out. */
async function sendTextNotice(
  services: Services,
  { tenantId, to, text, wasProved }: TextNotice,
): Promise<void> {
  try {
    await services.limits.count(TEXTS_PER_PHONE, `${tenantId}:${to}`);
    await reserveSms(services, await getTenant(services, tenantId), to, { purpose: 'notice', wasProved });
  } catch (error) {
    if (isAppError(error) && error.appCode !== 'UNAVAILABLE') return;
    throw error;
  }
  await sendSms(services, { tenantId, to, text });
}
