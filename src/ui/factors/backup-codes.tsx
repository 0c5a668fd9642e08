import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import { Button } from '../button';
import { CopyButton } from '../copy-button';
import { download } from '../download';
import { Form } from '../form';

export function BackupCodes({ codes, onDone }: { codes: string[]; onDone(): unknown }): ReactNode {
  const t = useTranslations();

  function save() {
    const heading = t('signIn.backupCodes.fileHeading', { site: window.location.host });
    download('backup-codes.txt', 'text/plain', [heading, '', ...codes, ''].join('\n'));
  }

  return (
    <Form onSubmit={onDone}>
      <ul
        aria-label={t('signIn.backupCodes.list')}
        translate="no"
        className="grid grid-cols-2 gap-2 rounded-lg border bg-subtle p-4 text-center font-mono"
      >
        {codes.map((code) => (
          <li key={code}>{code}</li>
        ))}
      </ul>
      <div className="grid grid-cols-2 gap-2">
        <Button variant="secondary" icon="download" autoFocus onClick={save}>
          {t('common.download')}
        </Button>
        <CopyButton value={codes.join('\n')} size="md" />
      </div>
      <Button type="submit">{t('signIn.backupCodes.saved')}</Button>
    </Form>
  );
}
