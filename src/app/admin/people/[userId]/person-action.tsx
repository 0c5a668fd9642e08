import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import type { Person } from '@/journeys/admin/people/person';
import type { Messages } from '@/messages/catalogs';
import { ActionButton } from '@/ui/action-button';
import { api } from '@/ui/api/client';
import { useChanged } from '@/ui/api/use-changed';
import { ConfirmButton } from '@/ui/confirm-button';
import { useSensitive } from '@/ui/reauthentication';

type Actions = Messages['admin']['person']['actions'];
type Confirmed = {
  [Name in keyof Actions]: Actions[Name] extends { question: string } ? Name : never;
}[keyof Actions];

/** A button for the procedure of this name. */
export function PersonAction({
  name,
  person,
}: {
  name: Exclude<keyof Actions, Confirmed>;
  person: Person;
}): ReactNode {
  const t = useTranslations('admin.person.actions');
  const changed = useChanged();
  const sensitive = useSensitive();
  async function act() {
    await sensitive(() => api.admin.people[name].mutate({ userId: person.id }));
    await changed(t(`${name}.done`));
  }
  return <ActionButton act={act}>{t(`${name}.label`)}</ActionButton>;
}

export interface ConfirmedActionProps {
  name: Confirmed;
  person: Person;
  onDone?(): void;
}

/** The same for one that asks first. */
export function ConfirmedAction({ name, person, onDone }: ConfirmedActionProps): ReactNode {
  const t = useTranslations('admin.person.actions');
  const changed = useChanged();
  const sensitive = useSensitive();
  async function act() {
    await sensitive(() => api.admin.people[name].mutate({ userId: person.id }));
    onDone?.();
    await changed(t(`${name}.done`));
  }
  return (
    <ConfirmButton
      variant="dangerOutline"
      title={t(`${name}.question`, { name: person.name ?? person.email ?? person.phone ?? '' })}
      description={t(`${name}.warning`)}
      onConfirm={act}
    >
      {t(`${name}.label`)}
    </ConfirmButton>
  );
}
