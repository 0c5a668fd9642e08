import type { Branding } from '@/features/tenants/branding';
import { DEFAULT_BRAND_COLOR, readableOn } from '@/features/tenants/color';
import type { Locale } from '@/messages/locales';
import { isMessageKey, translate } from '@/messages/translate';
import { escaped } from '@/platform/markup';
import type { MailKind, MailTemplate } from './mail-kinds';

export interface MailDraft {
  kind: MailKind;
  locale: Locale;
  template: MailTemplate;
  /** The logo's URL must be absolute. */
  branding: Omit<Branding, 'slug'>;
  values: Record<string, string | number>;
}

export interface RenderedMail {
  subject: string;
  text: string;
  html: string;
}

/** Templates and values are both text: neither can add markup, and a value is never read for placeholders. */
export function renderMail(draft: MailDraft): RenderedMail {
  const { template, branding, locale } = draft;
  const values = new Map(Object.entries({ ...draft.values, tenant: branding.name }));
  const fill = (text: string) =>
    text.replace(/\{(\w+)\}/g, (whole, name) => String(values.get(name) ?? whole));
  const paragraphs = template.body.trim().split(/\r?\n\s*\n/);
  const support = branding.supportUrl && `${translate(locale, 'mail.support')}: ${branding.supportUrl}`;

  return {
    subject: fill(template.subject).replace(/\s+/g, ' ').trim(),
    text: `${[...paragraphs.map(fill), support].filter(Boolean).join('\n\n')}\n`,
    html: page(
      draft,
      paragraphs.map((source) => block(draft, source.trim(), escaped(fill(source)))).join('\n'),
    ),
  };
}

/** A code or a link that stands alone as a paragraph is set large, or as a button. */
function block({ kind, locale, branding }: MailDraft, source: string, html: string): string {
  const action = `mail.${kind}.action`;
  if (source === '{link}' && isMessageKey(action)) {
    const color = branding.color ?? DEFAULT_BRAND_COLOR;
    return `<p style="margin:24px 0"><a href="${html}" style="display:inline-block;padding:12px 20px;border-radius:8px;background:${color};color:${readableOn(color)};font-weight:600;text-decoration:none">${escaped(translate(locale, action))}</a></p>`;
  }
  const large = source === '{code}' || source === '{reference}';
  const style = large ? ';font:600 28px/1.3 ui-monospace,Menlo,Consolas,monospace;letter-spacing:3px' : '';
  return `<p style="margin:16px 0${style}">${html.replace(/\r?\n/g, '<br>')}</p>`;
}

function page({ branding, locale }: MailDraft, content: string): string {
  const name = escaped(branding.name);
  const heading = branding.logoUrl
    ? `<img src="${escaped(branding.logoUrl)}" alt="${name}" height="36">`
    : name;
  const support = branding.supportUrl
    ? `<p style="margin:24px 0 0;font-size:14px"><a href="${escaped(branding.supportUrl)}" style="color:dimgray">${translate(locale, 'mail.support')}</a></p>`
    : '';
  return `<!doctype html>
<html lang="${locale}">
<head><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>${name}</title></head>
<body style="margin:0;padding:24px 12px;background:#f4f4f5;color:#18181b;font:16px/1.55 system-ui,sans-serif">
<div style="max-width:460px;margin:0 auto;padding:32px;border-radius:12px;background:white">
<p style="margin:0 0 24px;font-size:20px;font-weight:600">${heading}</p>
${content}
${support}
</div>
</body>
</html>`;
}
