import { useRouter } from 'next/navigation';
import { useTranslations } from 'next-intl';
import { type ReactNode, useRef } from 'react';
import { api } from '@/ui/api/client';
import { fieldFailure } from '@/ui/api/failure';
import { Button } from '@/ui/button';
import { ConfirmButton } from '@/ui/confirm-button';
import { useAction } from '@/ui/use-action';
import { drawAsPng } from './draw-as-png';

const MAX_MEGABYTES = 10;

export function LogoField({ logoUrl }: { logoUrl: string | null }): ReactNode {
  const t = useTranslations('admin.branding.logo');
  const router = useRouter();
  const { pending, run } = useAction();
  const picker = useRef<HTMLInputElement>(null);

  async function setLogo(logo: string | null) {
    await api.admin.branding.setLogo.mutate({ logo });
    router.refresh();
  }

  async function upload(file: File) {
    if (file.size > MAX_MEGABYTES * 1e6)
      throw fieldFailure('logo', t('tooLarge', { megabytes: MAX_MEGABYTES }));
    const png = await drawAsPng(file).catch(() => Promise.reject(fieldFailure('logo', t('unreadable'))));
    await setLogo(png);
  }

  return (
    <fieldset>
      <legend className="mb-1.5 font-medium">{t('label')}</legend>
      <div className="flex flex-wrap gap-2">
        <Button
          variant="secondary"
          size="sm"
          icon="upload"
          pending={pending}
          onClick={() => picker.current?.click()}
        >
          {t(logoUrl ? 'replace' : 'upload')}
        </Button>
        {logoUrl && (
          <ConfirmButton
            title={t('removeQuestion')}
            description={t('removeHint')}
            onConfirm={() => setLogo(null)}
          >
            {t('remove')}
          </ConfirmButton>
        )}
      </div>
      <p className="mt-1.5 text-[0.8125rem] text-muted">{t('hint')}</p>
      <input
        ref={picker}
        type="file"
        accept="image/*"
        hidden
        onChange={({ target }) => {
          const file = target.files?.[0];
          if (file) void run(() => upload(file), t('saved'));
          // Otherwise choosing the same file again would not count as a change.
          target.value = '';
        }}
      />
    </fieldset>
  );
}
