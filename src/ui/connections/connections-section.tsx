'use client';

import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import type { ConnectionSummary } from '@/journeys/sso/summary';
import type { ConnectionKind } from '@/platform/db/models';
import { useChanged } from '../api/use-changed';
import { Badge } from '../badge';
import { ConfirmButton } from '../confirm-button';
import { EmptyState } from '../empty-state';
import { FormButton } from '../form-button';
import type { FormValues } from '../form-values';
import { Item, ItemList } from '../item-list';
import { leaveFor } from '../leave-for';
import { LinkButton } from '../link-button';
import { Loaded } from '../loaded';
import { useSensitive } from '../reauthentication';
import { Section } from '../section';
import { Select } from '../select';
import { TextField } from '../text-field';
import { type As, connectionPage, proceduresOf } from './keeping';

const WORK_KINDS: ConnectionKind[] = ['saml', 'oidc', 'microsoft', 'google'];
const ALL_KINDS: ConnectionKind[] = ['google', 'microsoft', 'apple', 'github', 'line', 'oidc', 'saml'];

interface Scope {
  as: As;
  /** Absent for the tenant's own connections. */
  organizationId?: string;
}

export function ConnectionsSection({ as, organizationId }: Scope): ReactNode {
  const t = useTranslations('connections');
  const query = proceduresOf(as).queries.list.useQuery({ organizationId, tenantWide: !organizationId });
  return (
    <Section
      id="connections"
      title={t(organizationId ? 'title' : 'list.tenantTitle')}
      description={t(organizationId ? 'list.ofOrganization' : 'list.ofTenant')}
      actions={<AddConnection as={as} organizationId={organizationId} />}
    >
      <Loaded query={query} rows={1}>
        {({ items }) =>
          items.length === 0 ? (
            <EmptyState title={t('list.none')} />
          ) : (
            <ItemList>
              {items.map((connection) => (
                <Item
                  key={connection.id}
                  icon="plug"
                  title={connection.name}
                  badge={<Status connection={connection} />}
                  detail={t(`kinds.${connection.kind}`)}
                  actions={
                    <LinkButton
                      variant="secondary"
                      size="sm"
                      href={connectionPage({ as, connection })}
                      aria-label={`${t('list.open')}: ${connection.name}`}
                    >
                      {t('list.open')}
                    </LinkButton>
                  }
                />
              ))}
              {organizationId && items.some(({ enabled }) => enabled) && (
                <Requirement
                  as={as}
                  organizationId={organizationId}
                  required={items.some((one) => one.required)}
                />
              )}
            </ItemList>
          )
        }
      </Loaded>
    </Section>
  );
}

export function Status({ connection: { enabled, missing } }: { connection: ConnectionSummary }): ReactNode {
  const t = useTranslations('connections.statuses');
  if (enabled) return <Badge tone="success">{t('on')}</Badge>;
  return missing.length ? <Badge tone="warning">{t('incomplete')}</Badge> : <Badge>{t('off')}</Badge>;
}

function AddConnection({ as, organizationId }: Scope): ReactNode {
  const t = useTranslations('connections');
  const sensitive = useSensitive();

  async function add(values: FormValues) {
    const input = { organizationId, kind: values.text('kind') as ConnectionKind, name: values.text('name') };
    const connection = await sensitive(() => proceduresOf(as).calls.create.mutate(input));
    await leaveFor(connectionPage({ as, connection }));
  }

  const options = (organizationId ? WORK_KINDS : ALL_KINDS).map((value) => ({
    value,
    label: t(`kinds.${value}`),
  }));
  return (
    <FormButton size="md" icon="plus" label={t('list.add')} onSubmit={add}>
      <Select
        name="kind"
        label={t('fields.kind')}
        hint={organizationId && t('hints.kind')}
        options={options}
      />
      <TextField name="name" label={t('fields.name')} hint={t('hints.name')} autoComplete="off" required />
    </FormButton>
  );
}

function Requirement({ as, organizationId, required }: Required<Scope> & { required: boolean }): ReactNode {
  const t = useTranslations('connections.requirement');
  const sensitive = useSensitive();
  const changed = useChanged();
  const state = required ? 'on' : 'off';

  async function toggle() {
    await sensitive(() => proceduresOf(as).calls.require.mutate({ organizationId, required: !required }));
    await changed(t(`${state}.done`));
  }

  return (
    <Item
      icon="lock"
      title={t(`${state}.title`)}
      detail={t(`${state}.detail`)}
      actions={
        <ConfirmButton title={t(`${state}.question`)} description={t(`${state}.warning`)} onConfirm={toggle}>
          {t(`${state}.action`)}
        </ConfirmButton>
      }
    />
  );
}
