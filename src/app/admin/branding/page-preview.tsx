import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import type { Branding } from '@/features/tenants/branding';
import { DEFAULT_BRAND_COLOR } from '@/features/tenants/color';
import { brandVariables } from '@/ui/brand-colors';
import { BrandMark } from '@/ui/brand-mark';
import { buttonClasses } from '@/ui/button-style';

/** A likeness of the sign-in page, in the colours that the real one would work out. */
export function PagePreview({ branding }: { branding: Branding }): ReactNode {
  const t = useTranslations();
  return (
    <div
      role="img"
      aria-label={t('admin.branding.preview')}
      data-branded
      style={brandVariables(branding.color ?? DEFAULT_BRAND_COLOR)}
      className="flex flex-col items-center gap-5 rounded-xl border border-t-4 border-t-brand bg-canvas px-4 py-7"
    >
      <div className="max-w-full">
        <BrandMark branding={branding} />
      </div>
      <div className="grid w-full max-w-72 grid-cols-1 gap-3 rounded-2xl border bg-surface p-5 shadow-raised">
        <p className="mb-1 text-center font-semibold text-lg tracking-tight">{t('common.signIn')}</p>
        <div className="control" />
        <div className="control" />
        <span className="text-right font-medium text-[0.8125rem] text-link">
          {t('admin.branding.sampleLink')}
        </span>
        <span className={buttonClasses({})}>{t('common.signIn')}</span>
      </div>
      {branding.supportUrl && <span className="text-muted">{t('common.contactSupport')}</span>}
    </div>
  );
}
