import { useTranslations } from 'next-intl';
import { type ReactNode, useState } from 'react';
import type { CodeSent } from '@/features/factors/sent-codes';
import { Button } from '../button';
import { Form } from '../form';
import { ResendButton } from '../resend-button';
import { TextField } from '../text-field';
import { CodeForm } from './code-form';

export interface ContactProofProps {
  kind: 'email' | 'phone';
  label: string;
  defaultValue?: string;
  send(contact: string): Promise<CodeSent>;
  confirm(contact: string, code: string): Promise<unknown>;
}

/** Asks for an address or number, sends it a code, and asks for the code. */
export function ContactProof({ kind, label, defaultValue, send, confirm }: ContactProofProps): ReactNode {
  const t = useTranslations();
  const [contact, setContact] = useState(defaultValue ?? '');
  const [sent, setSent] = useState<CodeSent>();

  if (!sent) {
    return (
      <Form onSubmit={async () => setSent(await send(contact))}>
        <TextField
          name={kind}
          label={label}
          inputMode={kind === 'email' ? 'email' : 'tel'}
          autoComplete={kind === 'email' ? 'email' : 'tel'}
          autoCapitalize="none"
          value={contact}
          onChange={(event) => setContact(event.target.value)}
          required
          autoFocus
        />
        <Button type="submit">{t('signIn.setup.sendCode')}</Button>
      </Form>
    );
  }
  return (
    <div className="grid grid-cols-1 gap-4">
      <p>
        {t('signIn.codeSentTo', { to: contact.trim() })}{' '}
        <Button variant="link" onClick={() => setSent(undefined)}>
          {t('common.edit')}
        </Button>
      </p>
      <CodeForm onCode={(code) => confirm(contact, code)} />
      <ResendButton seconds={sent.resendAfterSeconds} onResend={() => send(contact)} />
    </div>
  );
}
