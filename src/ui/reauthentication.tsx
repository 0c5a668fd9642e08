'use client';

import { useTranslations } from 'next-intl';
import { createContext, type ReactNode, use, useState } from 'react';
import { api } from './api/client';
import { FailureError, failureCode } from './api/failure';
import { FormDialog } from './form-dialog';
import type { FormValues } from './form-values';
import { PasswordField } from './password-field';

/** Makes a request. If the server wants the password first, asks for it and makes the request again. */
export type Sensitive = <Data>(request: () => Promise<{ data: Data }>) => Promise<Data>;

const SensitiveContext = createContext<Sensitive>(async (request) => (await request()).data);

export const useSensitive = (): Sensitive => use(SensitiveContext);

export interface ReauthenticationProps {
  tenant: string;
  username: string | null;
  children: ReactNode;
}

export function Reauthentication({ tenant, username, children }: ReauthenticationProps): ReactNode {
  const t = useTranslations('common');
  const [waiting, setWaiting] = useState<{ settle(confirmed: boolean): void }>();

  const sensitive: Sensitive = async (request) => {
    try {
      return (await request()).data;
    } catch (error) {
      if (failureCode(error) !== 'REAUTHENTICATION_REQUIRED') throw error;
    }
    const confirmed = await new Promise<boolean>((settle) => setWaiting({ settle }));
    setWaiting(undefined);
    if (!confirmed) throw new FailureError({ code: 'CANCELLED' });
    return (await request()).data;
  };

  async function confirm(values: FormValues) {
    await api.account.reauthenticate.mutate({ password: values.text('password') });
    waiting?.settle(true);
  }

  return (
    <SensitiveContext value={sensitive}>
      {children}
      <FormDialog
        open={waiting !== undefined}
        title={t('reauthenticate.title')}
        description={t('reauthenticate.description')}
        submitLabel={t('continue')}
        onSubmit={confirm}
        onClose={() => waiting?.settle(false)}
      >
        <input hidden readOnly autoComplete="username" value={username ?? ''} />
        <PasswordField
          name="password"
          label={t('reauthenticate.password')}
          autoComplete="current-password"
          required
          aside={
            <a href={`/auth/forgot-password?${new URLSearchParams({ tenant })}`} className="link">
              {t('reauthenticate.forgot')}
            </a>
          }
        />
      </FormDialog>
    </SensitiveContext>
  );
}
