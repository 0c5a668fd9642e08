'use client';

import { useTranslations } from 'next-intl';
import { type ReactNode, useState } from 'react';
import { StatusBadge } from '@/app/admin/people/badges';
import type { PersonSummary } from '@/journeys/admin/people/summary';
import type { TenantDetails } from '@/journeys/operator/tenant-list';
import { api } from '@/ui/api/client';
import { trpc } from '@/ui/api/trpc';
import { useChanged } from '@/ui/api/use-changed';
import { Button } from '@/ui/button';
import { Checkbox } from '@/ui/checkbox';
import { ConfirmDialog } from '@/ui/confirm-dialog';
import { EmailField } from '@/ui/email-field';
import { EmptyState } from '@/ui/empty-state';
import { FormButton } from '@/ui/form-button';
import type { FormValues } from '@/ui/form-values';
import { Item, ItemList } from '@/ui/item-list';
import { Loaded } from '@/ui/loaded';
import { Pager } from '@/ui/pager';
import { useSensitive } from '@/ui/reauthentication';
import { Section } from '@/ui/section';
import { useChange } from './use-change';

const nameOf = ({ email, phone, id }: PersonSummary) => email ?? phone ?? id;

export function AdminsSection({ tenant: { slug, suspended } }: { tenant: TenantDetails }): ReactNode {
  const t = useTranslations('operator.admins');
  const change = useChange(slug);
  const [trail, setTrail] = useState<string[]>([]);
  const [recovering, setRecovering] = useState<PersonSummary>();
  const query = trpc.operator.tenants.admins.useQuery({ slug, cursor: trail.at(-1) });

  const invite = (
    <FormButton
      disabled={suspended}
      label={t('invite')}
      submitLabel={t('sendInvitation')}
      onSubmit={(values) => change({ adminEmail: values.text('adminEmail') }, t('invited'))}
    >
      <EmailField name="adminEmail" label={t('email')} autoComplete="off" />
    </FormButton>
  );
  const item = (admin: PersonSummary) => (
    <Item
      key={admin.id}
      icon="user"
      title={nameOf(admin)}
      badge={<StatusBadge status={admin.status} />}
      detail={admin.name}
      actions={
        <Button
          variant="secondary"
          size="sm"
          disabled={suspended}
          aria-label={`${t('recover')}: ${nameOf(admin)}`}
          onClick={() => setRecovering(admin)}
        >
          {t('recover')}
        </Button>
      }
    />
  );
  return (
    <Section title={t('title')} description={suspended && t('whileSuspended')} actions={invite}>
      <Loaded query={query}>
        {({ items, nextCursor }) => (
          <>
            {items.length ? (
              <ItemList>{items.map(item)}</ItemList>
            ) : (
              <EmptyState icon="users" title={t('none')} />
            )}
            <Pager trail={trail} next={nextCursor} onChange={setTrail} />
          </>
        )}
      </Loaded>
      {recovering && (
        <RecoverDialog slug={slug} admin={recovering} onClose={() => setRecovering(undefined)} />
      )}
    </Section>
  );
}

interface RecoverDialogProps {
  slug: string;
  admin: PersonSummary;
  onClose(): void;
}

function RecoverDialog({ slug, admin, onClose }: RecoverDialogProps): ReactNode {
  const t = useTranslations('operator.admins');
  const [sensitive, changed] = [useSensitive(), useChanged()];

  async function recover(values: FormValues) {
    await sensitive(() =>
      api.operator.tenants.recoverAdmin.mutate({
        slug,
        userId: admin.id,
        email: values.optional('email'),
        resetFactors: values.checked('resetFactors'),
        revokePassword: values.checked('revokePassword'),
      }),
    );
    await changed(t('recovered'));
  }

  return (
    <ConfirmDialog
      title={t('recoverTitle', { who: nameOf(admin) })}
      description={t('recoverHint')}
      confirmLabel={t('sendLink')}
      onConfirm={recover}
      onClose={onClose}
    >
      <EmailField label={t('newEmail')} hint={t('newEmailHint')} autoComplete="off" required={false} />
      <Checkbox name="resetFactors" label={t('resetFactors')} />
      <Checkbox name="revokePassword" label={t('revokePassword')} />
    </ConfirmDialog>
  );
}
