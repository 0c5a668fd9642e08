import type { ReactNode } from 'react';
import { titled } from '@/app/_lib/page-title';
import { requireAdminSession } from '@/app/_lib/request';
import { AdminPage } from '../admin-page';
import { AuditLog } from './audit-log';

export const generateMetadata = titled('admin.nav.audit');

export default async function AuditPage(): Promise<ReactNode> {
  const { query } = await requireAdminSession();
  const person = query.get('person') ?? undefined;
  return (
    <AdminPage areas={['admin', 'account']}>
      <AuditLog key={person} person={person} />
    </AdminPage>
  );
}
