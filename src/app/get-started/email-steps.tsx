import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import { Alert } from '@/ui/alert';
import { AuthHeading } from '@/ui/auth-heading';
import { Button } from '@/ui/button';
import { EmailField } from '@/ui/email-field';
import { CodeForm } from '@/ui/factors/code-form';
import { Form } from '@/ui/form';
import { ResendButton } from '@/ui/resend-button';
import type { Door } from './door';

export interface EmailStepProps {
  door: Door;
  email: string;
  onEmail(email: string): Promise<void>;
}

export function EmailStep({ door, email, onEmail }: EmailStepProps): ReactNode {
  const t = useTranslations('getStarted.email');
  return (
    <>
      <AuthHeading
        title={t('title', { tenant: door.name })}
        description={t(door.selfSignUp ? 'description' : 'descriptionClosed')}
      />
      <Form onSubmit={(values) => onEmail(values.text('email').trim())}>
        <EmailField label={t('label')} defaultValue={email} autoFocus />
        <Button type="submit">{t('submit')}</Button>
      </Form>
    </>
  );
}

export interface CodeStepProps {
  email: string;
  /** The session of an earlier code has lapsed. */
  again: boolean;
  onCode(code: string): Promise<void>;
  onResend(): Promise<unknown>;
}

export function CodeStep({ email, again, onCode, onResend }: CodeStepProps): ReactNode {
  const t = useTranslations('getStarted.code');
  return (
    <>
      <AuthHeading
        icon="mail"
        title={t('title')}
        description={<span className="wrap-anywhere">{t('description', { email })}</span>}
      />
      {again && <Alert>{t('again')}</Alert>}
      <CodeForm onCode={onCode} />
      <ResendButton onResend={onResend} />
    </>
  );
}
