import type { ReactNode } from 'react';
import { titled } from '@/app/_lib/page-title';
import { AdminPage } from './admin-page';
import { Overview } from './overview/overview';

export const generateMetadata = titled('admin.nav.overview');

export default function OverviewPage(): ReactNode {
  return (
    <AdminPage areas={['admin']}>
      <Overview />
    </AdminPage>
  );
}
