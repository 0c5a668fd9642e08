'use client';

import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import type { MailSettings, SenderDescription } from '@/features/senders/describe';
import { api } from '@/ui/api/client';
import { trpc } from '@/ui/api/trpc';
import { useChanged } from '@/ui/api/use-changed';
import { Button } from '@/ui/button';
import { Form } from '@/ui/form';
import type { FormValues } from '@/ui/form-values';
import { Loaded } from '@/ui/loaded';
import { Section } from '@/ui/section';
import { TextField } from '@/ui/text-field';
import { VERBATIM } from '@/ui/verbatim';
import { RecordItem } from '../domain/records-section';
import { KeySection } from './key-section';
import { SenderStatus } from './sender-status';

const REFRESH_MS = 15_000;

export function SenderSettings(): ReactNode {
  const query = trpc.admin.mail.get.useQuery(undefined, { refetchInterval: REFRESH_MS });
  return (
    <Loaded query={query}>
      {({ sender, sendingFrom }) => (
        <>
          {sender && <SenderStatus key={sender.domain} sender={sender} sendingFrom={sendingFrom} />}
          {sender?.needsDns && <Records sender={sender} />}
          {sender && <KeySection sender={sender} />}
          <ChooseSender key={sender?.address} sender={sender} sendingFrom={sendingFrom} />
        </>
      )}
    </Loaded>
  );
}

function Records({ sender: { records, findings, zone } }: { sender: SenderDescription }): ReactNode {
  const t = useTranslations();
  return (
    <Section title={t('domain.records.title')} description={t('sender.records.description', { zone })}>
      <ul className="divide-y">
        {records.map(({ purpose, ...record }) => (
          <RecordItem
            key={record.name}
            record={record}
            finding={findings.find(({ name }) => name === record.name)}
            about={{
              title: t(`sender.records.${purpose}.title`),
              purpose: t(`sender.records.${purpose}.purpose`),
            }}
          />
        ))}
      </ul>
    </Section>
  );
}

function ChooseSender({ sender, sendingFrom }: MailSettings): ReactNode {
  const t = useTranslations('sender.choose');
  const changed = useChanged();

  async function save(values: FormValues) {
    await api.admin.mail.setSender.mutate({ sender: values.text('sender') });
    await changed(t('done'));
  }

  return (
    <Section
      title={t(sender ? 'change' : 'title')}
      description={sender ? t('changeDescription') : t('description', { address: sendingFrom })}
    >
      <Form className="grid max-w-md grid-cols-1 gap-4" onSubmit={save}>
        <TextField
          name="sender"
          label={t('label')}
          hint={t('hint')}
          defaultValue={sender?.address}
          inputMode="email"
          {...VERBATIM}
          required
        />
        <Button type="submit" className="justify-self-start">
          {t('submit')}
        </Button>
      </Form>
    </Section>
  );
}
