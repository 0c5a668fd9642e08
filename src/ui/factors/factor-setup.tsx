import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import { Button } from '../button';
import { Copyable } from '../copyable';
import { Form } from '../form';
import type { FormValues } from '../form-values';
import { QrCode } from '../qr-code';
import { TextField } from '../text-field';
import { CodeForm } from './code-form';
import { ContactProof } from './contact-proof';
import { begin, type Enroller, type Setup } from './enroller';
import { createPasskey } from './passkeys';

export interface FactorSetupProps {
  setup: Setup;
  enroller: Enroller;
  phone?: string;
}

export function FactorSetup({ setup, enroller, phone }: FactorSetupProps): ReactNode {
  const t = useTranslations('signIn.setup');
  const say = useTranslations('signIn.passkey');

  async function addPasskey(values: FormValues) {
    const { options } = await begin(enroller, { factor: 'PASSKEY' });
    const credential = await createPasskey(options, say);
    await enroller.confirm({ factor: 'PASSKEY', credential, name: values.optional('name') });
  }

  switch (setup.factor) {
    case 'TOTP':
      return (
        <div className="grid grid-cols-1 gap-4">
          <QrCode value={setup.otpauthUri} label={t('qrCode')} />
          <a href={setup.otpauthUri} className="link justify-self-center sm:hidden">
            {t('openApp')}
          </a>
          <div className="grid grid-cols-1 gap-1.5">
            <p className="text-[0.8125rem] text-muted">{t('typeKey')}</p>
            <Copyable value={setup.secret} label={t('copyKey')} />
          </div>
          <CodeForm onCode={(code) => enroller.confirm({ factor: 'TOTP', code })} />
        </div>
      );
    case 'PASSKEY':
      return (
        <Form onSubmit={addPasskey}>
          <TextField
            name="name"
            label={t('passkeyName')}
            hint={t('passkeyNameHint')}
            maxLength={64}
            autoComplete="off"
            autoFocus
          />
          <Button type="submit" icon="key">
            {t('createPasskey')}
          </Button>
        </Form>
      );
    case 'SMS':
      return (
        <ContactProof
          kind="phone"
          label={t('phone')}
          defaultValue={phone}
          send={(typed) => begin(enroller, { factor: 'SMS', phone: typed })}
          confirm={(typed, code) => enroller.confirm({ factor: 'SMS', phone: typed, code })}
        />
      );
  }
}
