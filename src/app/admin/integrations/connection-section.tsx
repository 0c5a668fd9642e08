import { useTranslations } from 'next-intl';
import { type ReactNode, useState } from 'react';
import { Alert } from '@/ui/alert';
import { trpc } from '@/ui/api/trpc';
import { Badge } from '@/ui/badge';
import { Button } from '@/ui/button';
import { ConfirmButton } from '@/ui/confirm-button';
import { Form } from '@/ui/form';
import type { FormValues } from '@/ui/form-values';
import { Section } from '@/ui/section';
import { useToast } from '@/ui/toast';
import { useAction } from '@/ui/use-action';

const NAMES = { whmcs: 'WHMCS', salesforce: 'Salesforce' };

export interface ConnectionSectionProps {
  kind: keyof typeof NAMES;
  /** Absent until the service is set up. */
  savedUrl: string | undefined;
  onSave(values: FormValues): Promise<unknown>;
  /** The form's fields. */
  children: ReactNode;
}

/** One service's card. Saving tests the connection at once. */
export function ConnectionSection({ kind, savedUrl, onSave, children }: ConnectionSectionProps): ReactNode {
  const t = useTranslations();
  const toast = useToast();
  const utils = trpc.useUtils();
  const testing = useAction();
  const test = trpc.admin.integrations.test.useMutation();
  const removal = trpc.admin.integrations.remove.useMutation();
  const [editing, setEditing] = useState(false);
  const service = NAMES[kind];
  const result = test.data?.data;
  const runTest = () => testing.run(() => test.mutateAsync({ kind }));

  async function save(values: FormValues) {
    await onSave(values);
    await utils.admin.integrations.get.invalidate();
    setEditing(false);
    toast.success(t('common.saved'));
    void runTest();
  }

  async function disconnect() {
    await removal.mutateAsync({ kind });
    test.reset();
    await utils.admin.integrations.get.invalidate();
  }

  const status = (
    <Badge tone={savedUrl ? 'success' : 'neutral'}>{t(`integrations.${savedUrl ? 'on' : 'off'}`)}</Badge>
  );
  return (
    <Section title={service} description={t(`integrations.${kind}.description`)} actions={status}>
      {editing ? (
        <Form onSubmit={save} className="grid grid-cols-1 gap-4 sm:grid-cols-2">
          {children}
          <div className="col-span-full flex flex-wrap gap-2">
            <Button type="submit">{t('integrations.saveAndTest')}</Button>
            <Button variant="secondary" onClick={() => setEditing(false)}>
              {t('common.cancel')}
            </Button>
          </div>
        </Form>
      ) : (
        <>
          {savedUrl && <p className="wrap-anywhere font-mono text-[0.8125rem]">{savedUrl}</p>}
          {result?.works && <Alert tone="success">{t('integrations.works', { service })}</Alert>}
          {result?.works === false && (
            <Alert tone="danger" title={t(`integrations.failures.${result.failure}`, { service })}>
              {result.detail}
            </Alert>
          )}
          <div className="flex flex-wrap gap-2">
            <Button variant="secondary" size="sm" onClick={() => setEditing(true)}>
              {t(savedUrl ? 'common.edit' : 'integrations.setUp')}
            </Button>
            {savedUrl && (
              <>
                <Button variant="secondary" size="sm" pending={testing.pending} onClick={runTest}>
                  {t('integrations.test')}
                </Button>
                <ConfirmButton
                  title={t('integrations.disconnectQuestion', { service })}
                  description={t('integrations.disconnectWarning', { service })}
                  onConfirm={disconnect}
                >
                  {t('integrations.disconnect')}
                </ConfirmButton>
              </>
            )}
          </div>
        </>
      )}
    </Section>
  );
}
