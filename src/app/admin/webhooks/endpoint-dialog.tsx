'use client';

import { useTranslations } from 'next-intl';
import { createContext, type ReactNode, use, useState } from 'react';
import { EVENT_TYPES, type EventType } from '@/features/outbox/event-types';
import { fieldFailure } from '@/ui/api/failure';
import { Checkbox } from '@/ui/checkbox';
import { FormDialog } from '@/ui/form-dialog';
import type { FormValues } from '@/ui/form-values';
import { RadioGroup } from '@/ui/radio-group';
import { TextField } from '@/ui/text-field';
import { VERBATIM } from '@/ui/verbatim';

export interface EndpointSettings {
  url: string;
  events: EventType[];
}

interface EndpointDialogProps {
  title: string;
  current?: EndpointSettings;
  onSave(settings: EndpointSettings): Promise<unknown>;
  onClose(): void;
}

const EventChoice = createContext(true);

/** For the operators' endpoints, which get all of their few events. */
export function WithoutEventChoice({ children }: { children: ReactNode }): ReactNode {
  return <EventChoice value={false}>{children}</EventChoice>;
}

export function EndpointDialog({ title, current, onSave, onClose }: EndpointDialogProps): ReactNode {
  const t = useTranslations('developers.webhooks');
  const common = useTranslations('common');
  const canChoose = use(EventChoice);
  const [scope, setScope] = useState(current?.events.length ? 'chosen' : 'all');

  function save(values: FormValues) {
    const events = EVENT_TYPES.filter((type) => values.checked(type));
    if (scope === 'chosen' && events.length === 0) throw fieldFailure('events', t('chooseOne'));
    return onSave({ url: values.text('url'), events });
  }

  return (
    <FormDialog wide title={title} submitLabel={common('save')} onSubmit={save} onClose={onClose}>
      <TextField
        name="url"
        label={t('url')}
        defaultValue={current?.url}
        placeholder="https://example.com/webhooks/portico"
        inputMode="url"
        {...VERBATIM}
        required
      />
      {canChoose && (
        <RadioGroup
          name="scope"
          label={t('events')}
          value={scope}
          onChange={setScope}
          options={[
            { value: 'all', label: t('allEvents'), hint: t('allEventsHint') },
            { value: 'chosen', label: t('chosenEvents') },
          ]}
        />
      )}
      {scope === 'chosen' && (
        <fieldset className="min-w-0 font-mono text-[0.8125rem] sm:columns-2">
          <legend className="sr-only">{t('chosenEvents')}</legend>
          {EVENT_TYPES.map((type) => (
            <Checkbox
              key={type}
              name={type}
              label={type}
              defaultChecked={current?.events.includes(type)}
              className="py-1"
            />
          ))}
        </fieldset>
      )}
    </FormDialog>
  );
}
