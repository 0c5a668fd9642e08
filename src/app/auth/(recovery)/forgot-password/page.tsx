import type { ReactNode } from 'react';
import { titled } from '@/app/_lib/page-title';
import { pageRequest, pageTenant } from '@/app/_lib/request';
import { UnknownTenant } from '@/app/_lib/unknown-tenant';
import { safeReturnPath } from '@/platform/http/return-path';
import { MailRequest } from '../mail-request';
import { RecoveryShell } from '../recovery-shell';

export const generateMetadata = titled('recovery.forgot.title');

export default async function ForgotPasswordPage(): Promise<ReactNode> {
  const [{ query }, tenant] = await Promise.all([pageRequest(), pageTenant()]);
  if (!tenant) return <UnknownTenant />;
  const returnPath = safeReturnPath(query.get('redirect'));
  return (
    <RecoveryShell tenant={tenant} returnPath={returnPath}>
      <MailRequest kind="forgot" tenant={tenant.slug} returnPath={returnPath} />
    </RecoveryShell>
  );
}
