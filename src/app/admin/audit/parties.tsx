import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import type { LoggedEvent } from '@/journeys/admin/audit-log/events';
import { PersonLink } from '../person-link';

const nobody = <span className="text-muted">–</span>;

function Party({ id, label }: { id: string; label: string | null }): ReactNode {
  const t = useTranslations('admin.audit');
  if (!label) return <span className="text-muted">{t('erased')}</span>;
  return (
    <PersonLink id={id} className="wrap-anywhere underline-offset-4 hover:underline">
      {label}
    </PersonLink>
  );
}

export function Subject({ event: { userId, userLabel } }: { event: LoggedEvent }): ReactNode {
  return userId ? <Party id={userId} label={userLabel} /> : nobody;
}

export function Actor({ event: { actor, actorLabel } }: { event: LoggedEvent }): ReactNode {
  const t = useTranslations('admin.audit');
  const [kind, id = '', operatorId = ''] = actor?.split(':') ?? [];
  if (kind === 'user') return <Party id={id} label={actorLabel} />;
  if (kind === 'key') return <span className="wrap-anywhere">{t('apiKey', { id })}</span>;
  if (kind === 'directory') return t('directory');
  if (kind !== 'operator') return actor ?? nobody;
  const who = id === 'key' ? t('apiKey', { id: operatorId }) : id && (actorLabel ?? t('erased'));
  return <span className="wrap-anywhere">{who ? `${t('operator')}: ${who}` : t('operator')}</span>;
}
