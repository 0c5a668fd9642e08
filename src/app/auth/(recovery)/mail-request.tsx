'use client';

import { useTranslations } from 'next-intl';
import { type ReactNode, useState } from 'react';
import { api } from '@/ui/api/client';
import { AuthHeading } from '@/ui/auth-heading';
import { Button } from '@/ui/button';
import { EmailField } from '@/ui/email-field';
import { Form } from '@/ui/form';
import type { FormValues } from '@/ui/form-values';

export type MailRequestProps =
  { kind: 'forgot'; tenant: string; returnPath?: string } | { kind: 'findPortal' };

/** Asks for an address, and answers the same whether or not it has an account. */
export function MailRequest(props: MailRequestProps): ReactNode {
  const t = useTranslations('recovery');
  const { kind } = props;
  const [email, setEmail] = useState('');
  const [sent, setSent] = useState(false);

  async function request(values: FormValues) {
    const typed = values.text('email').trim();
    await (props.kind === 'forgot'
      ? api.recovery.requestPasswordReset.mutate({
          email: typed,
          tenant: props.tenant,
          returnPath: props.returnPath,
        })
      : api.recovery.findPortals.mutate({ email: typed }));
    setEmail(typed);
    setSent(true);
  }

  const outcome = <span className="wrap-anywhere">{t(`${kind}.sent`, { email })}</span>;
  return (
    <>
      <AuthHeading
        icon={sent ? 'mail' : undefined}
        title={t(sent ? 'checkEmail' : `${kind}.title`)}
        description={sent ? outcome : t(`${kind}.description`)}
      />
      {sent ? (
        <Button variant="secondary" onClick={() => setSent(false)}>
          {t('nothingCame')}
        </Button>
      ) : (
        <Form onSubmit={request}>
          <EmailField label={t('email')} defaultValue={email} autoFocus />
          <Button type="submit">{t(`${kind}.submit`)}</Button>
        </Form>
      )}
    </>
  );
}
