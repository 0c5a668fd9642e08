'use client';

import { useTranslations } from 'next-intl';
import { type ReactNode, useState } from 'react';
import { Button } from '../button';
import { Form } from '../form';
import type { FormValues } from '../form-values';
import { useRoleName } from '../roles/use-role-name';
import { Section } from '../section';
import { Select } from '../select';
import { Switch } from '../switch';
import { TextField } from '../text-field';
import { type Kept, useSave } from './keeping';

export function SwitchSection(kept: Kept): ReactNode {
  const t = useTranslations('connections');
  const save = useSave(kept);
  const { enabled, trustSecondFactor, organizationId } = kept.connection;
  const mayTrust = kept.as === 'admin' || trustSecondFactor;
  const submit = (values: FormValues) =>
    save(
      { enabled: values.checked('enabled'), trustSecondFactor: values.checked('trustSecondFactor') },
      t('settings.saved'),
    );

  return (
    <Section title={t('use.title')}>
      <Form key={`${enabled} ${trustSecondFactor}`} onSubmit={submit}>
        <Switch
          name="enabled"
          label={t('use.enabled')}
          hint={t(organizationId ? 'use.forOrganization' : 'use.forTenant')}
          defaultChecked={enabled}
        />
        <Switch
          name="trustSecondFactor"
          label={t('use.trust')}
          hint={t(mayTrust ? 'use.trustHint' : 'errors.adminTrusts')}
          defaultChecked={trustSecondFactor}
          disabled={!mayTrust}
        />
        <Button type="submit" variant="secondary" className="w-fit">
          {t('use.apply')}
        </Button>
      </Form>
    </Section>
  );
}

export function GroupsSection({ roles, ...kept }: Kept & { roles: string[] }): ReactNode {
  const t = useTranslations('connections.groups');
  const roleName = useRoleName();
  const save = useSave(kept);
  const [rules, setRules] = useState(kept.connection.groupRoles.map((rule, key) => ({ ...rule, key })));
  const add = () =>
    setRules([...rules, { group: '', role: roles[0] ?? '', key: (rules.at(-1)?.key ?? 0) + 1 }]);

  function submit(values: FormValues) {
    const typed = rules.map(({ key }) => ({
      group: values.text(`group${key}`),
      role: values.text(`role${key}`),
    }));
    return save({ groupRoles: typed }, t('saved'));
  }

  return (
    <Section title={t('title')} description={t('description')}>
      <Form onSubmit={submit}>
        {rules.map(({ key, group, role }) => (
          <div key={key} className="grid grid-cols-1 items-end gap-2 sm:grid-cols-[2fr_1fr_auto]">
            <TextField
              name={`group${key}`}
              label={t('group')}
              defaultValue={group}
              autoComplete="off"
              required
            />
            <Select
              name={`role${key}`}
              label={t('role')}
              defaultValue={role}
              options={roles.map((value) => ({ value, label: roleName(value) }))}
            />
            <Button
              variant="ghost"
              icon="trash"
              onClick={() => setRules(rules.filter((rule) => rule.key !== key))}
            >
              {t('remove')}
            </Button>
          </div>
        ))}
        <div className="flex flex-wrap gap-2">
          <Button variant="secondary" icon="plus" onClick={add}>
            {t('add')}
          </Button>
          <Button type="submit" variant="secondary">
            {t('save')}
          </Button>
        </div>
      </Form>
    </Section>
  );
}
