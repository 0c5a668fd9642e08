import { useTranslations } from 'next-intl';
import type { ComponentProps, ReactNode } from 'react';
import type { FieldProps } from '@/ui/field';
import { PasswordField } from '@/ui/password-field';
import { TextField } from '@/ui/text-field';
import { VERBATIM } from '@/ui/verbatim';

const USUAL_TIMEOUT_SECONDS = 10;

export function SettingField(props: FieldProps & ComponentProps<'input'>): ReactNode {
  return <TextField {...VERBATIM} {...props} />;
}

/** `new-password` keeps a browser from filling in the admin's own. */
export function SecretField({ stored, ...field }: FieldProps & { stored: boolean }): ReactNode {
  const t = useTranslations('integrations');
  return (
    <PasswordField
      autoComplete="new-password"
      required={!stored}
      hint={stored && t('secretKept')}
      {...field}
    />
  );
}

export function TimeoutField({ seconds = USUAL_TIMEOUT_SECONDS }: { seconds?: number }): ReactNode {
  const t = useTranslations('integrations');
  return (
    <TextField
      name="timeoutSeconds"
      type="number"
      min={1}
      max={30}
      label={t('timeout')}
      defaultValue={seconds}
      required
    />
  );
}

export function MappingHeading({ description }: { description: string }): ReactNode {
  const t = useTranslations('integrations');
  return (
    <div className="col-span-full mt-2 border-t pt-5">
      <h3 className="font-semibold">{t('mapping')}</h3>
      <p className="mt-1 text-muted">{description}</p>
    </div>
  );
}
