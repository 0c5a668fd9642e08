'use client';

import { useLocale, useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import { ActionButton } from '../action-button';
import { useChanged } from '../api/use-changed';
import { Badge } from '../badge';
import { DateTime } from '../date-time';
import { EmailField } from '../email-field';
import { FormButton } from '../form-button';
import type { FormValues } from '../form-values';
import { Item, ItemList } from '../item-list';
import { useRoleName } from '../roles/use-role-name';
import { Section } from '../section';
import { proceduresOf, type SectionOf } from './managed';
import { RoleSelect } from './members-section';

export function InvitationsSection({ managed, overview }: SectionOf): ReactNode {
  const t = useTranslations('organizations.invitations');
  const locale = useLocale();
  const roleName = useRoleName();
  const changed = useChanged();
  const { calls } = proceduresOf(managed);
  const { id: organizationId, invitations, roles } = overview;

  async function invite(values: FormValues) {
    const { data } = await calls.invite.mutate({
      organizationId,
      locale,
      email: values.text('email'),
      role: values.text('role'),
    });
    await changed(t('sent', { email: data.email }));
  }

  const actions = (
    <FormButton
      variant="primary"
      size="md"
      icon="plus"
      label={t('invite')}
      submitLabel={t('send')}
      onSubmit={invite}
    >
      <EmailField label={t('email')} autoComplete="off" />
      <RoleSelect roles={roles} />
    </FormButton>
  );
  return (
    <Section title={t('title')} description={t('description')} actions={actions}>
      {invitations.length > 0 && (
        <ItemList>
          {invitations.map(({ id, email, role, expiresAt }) => (
            <Item
              key={id}
              icon="mail"
              title={email}
              badge={<Badge>{roleName(role)}</Badge>}
              detail={
                <>
                  {t('expires')} <DateTime value={expiresAt} format="date" />
                </>
              }
              actions={
                <ActionButton
                  aria-label={`${t('revoke')}: ${email}`}
                  act={() =>
                    calls.revokeInvitation
                      .mutate({ organizationId, invitationId: id })
                      .then(() => changed(t('revoked')))
                  }
                >
                  {t('revoke')}
                </ActionButton>
              }
            />
          ))}
        </ItemList>
      )}
    </Section>
  );
}

export function RequestsSection({
  managed,
  overview: { id: organizationId, requests },
}: SectionOf): ReactNode {
  const t = useTranslations('organizations.requests');
  const changed = useChanged();
  if (requests.length === 0) return null;

  async function reply(requesterId: string, approve: boolean) {
    await proceduresOf(managed).calls.answerRequest.mutate({ organizationId, requesterId, approve });
    await changed(t('answered'));
  }

  return (
    <Section title={t('title')}>
      <ItemList>
        {requests.map(({ userId, name, email }) => (
          <Item
            key={userId}
            icon="user"
            title={email}
            detail={name}
            actions={(['approve', 'decline'] as const).map((answer) => (
              <ActionButton
                key={answer}
                aria-label={`${t(answer)}: ${email}`}
                act={() => reply(userId, answer === 'approve')}
              >
                {t(answer)}
              </ActionButton>
            ))}
          />
        ))}
      </ItemList>
    </Section>
  );
}
