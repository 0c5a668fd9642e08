'use client';

import { useTranslations } from 'next-intl';
import { type ReactNode, useState } from 'react';
import { MAX_UPLOAD_MEGABYTES } from '@/features/imports/limits';
import { api } from '@/ui/api/client';
import { failureCode, fieldFailure } from '@/ui/api/failure';
import { fetchJson } from '@/ui/api/json';
import { trpc } from '@/ui/api/trpc';
import { Button } from '@/ui/button';
import { download } from '@/ui/download';
import { Field } from '@/ui/field';
import { Form } from '@/ui/form';
import type { FormValues } from '@/ui/form-values';
import { Section } from '@/ui/section';
import { ProgressBar } from './progress-bar';

const TEMPLATE = '\ufeffemail,phone,name,role\n';
const RETRY_WAITS = [1000, 3000];

/** One lost request among hundreds should not cost the whole upload. */
async function sendPart(
  importId: string,
  part: number,
  body: ArrayBuffer,
  waits = RETRY_WAITS,
): Promise<void> {
  try {
    await fetchJson(`/api/admin/imports/upload?importId=${importId}&part=${part}`, { method: 'POST', body });
  } catch (error) {
    if (waits.length === 0 || !['NETWORK', 'UNAVAILABLE'].includes(failureCode(error))) throw error;
    await new Promise((resolve) => setTimeout(resolve, waits[0]));
    await sendPart(importId, part, body, waits.slice(1));
  }
}

export function UploadSection(): ReactNode {
  const t = useTranslations('imports');
  const utils = trpc.useUtils();
  const [sent, setSent] = useState<number>();

  async function upload({ data }: FormValues) {
    const file = data.get('file') as File;
    try {
      const created = await api.admin.imports.create.mutate({ fileName: file.name, size: file.size });
      const { importId, partBytes } = created.data;
      for (let start = 0; start < file.size; start += partBytes) {
        setSent(start / file.size);
        const bytes = await file
          .slice(start, start + partBytes)
          .arrayBuffer()
          .catch(() => undefined);
        if (!bytes) throw fieldFailure('file', t('upload.changed'));
        await sendPart(importId, start / partBytes, bytes);
      }
      await api.admin.imports.preview.mutate({ importId });
    } finally {
      await utils.admin.imports.list.invalidate();
      setSent(undefined);
    }
  }

  return (
    <Section title={t('upload.title')} description={t('upload.description')}>
      <Form onSubmit={upload}>
        <Field name="file" label={t('upload.file')} hint={t('upload.hint', { max: MAX_UPLOAD_MEGABYTES })}>
          {(control) => (
            <input
              {...control}
              type="file"
              required
              className="w-full cursor-pointer rounded-lg border border-line-strong border-dashed p-4 text-muted file:mr-4 file:cursor-pointer file:rounded-lg file:border file:border-line-strong file:bg-surface file:px-3 file:py-1.5 file:font-medium file:text-ink hover:bg-subtle sm:p-6"
            />
          )}
        </Field>
        {sent !== undefined && <ProgressBar label={t('status.uploading')} value={sent} />}
        <div className="flex flex-wrap items-center gap-x-4 gap-y-2">
          <Button type="submit" icon="upload">
            {t('upload.submit')}
          </Button>
          <Button variant="link" onClick={() => download('people.csv', 'text/csv', TEMPLATE)}>
            {t('upload.template')}
          </Button>
        </div>
      </Form>
    </Section>
  );
}
