import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import type { SampledPerson } from '@/features/imports/uploads/report';
import { Table } from '@/ui/table';

export function SampleTable({ people }: { people: SampledPerson[] }): ReactNode {
  const t = useTranslations('imports.report');
  if (people.length === 0) return null;
  const columns = (['name', 'email', 'phone', 'role'] as const).map((field) => ({
    header: t(field),
    cell: (person: SampledPerson) => person[field] ?? '–',
  }));
  return (
    <>
      <h3 className="mt-2 font-semibold">{t('sample')}</h3>
      <Table caption={t('sample')} columns={columns} rows={people} rowKey={(_, index) => index} />
    </>
  );
}
