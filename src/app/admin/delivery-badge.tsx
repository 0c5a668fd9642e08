import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import { Badge } from '@/ui/badge';

const TONES = { pending: 'warning', delivered: 'success', failed: 'danger' } as const;

/** For a webhook's delivery and an app's sign-out. It reads the `developers` messages. */
export function DeliveryBadge({ status }: { status: keyof typeof TONES }): ReactNode {
  const t = useTranslations('developers.deliveries');
  return <Badge tone={TONES[status]}>{t(status)}</Badge>;
}
