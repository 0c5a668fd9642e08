import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import type { FactorOverview } from '@/journeys/self-service/factors';
import type { FactorKind } from '@/platform/db/models';
import { ActionButton } from '@/ui/action-button';
import { Badge } from '@/ui/badge';
import { FACTOR_ICONS } from '@/ui/factors/factor-icons';
import { Item } from '@/ui/item-list';
import { RemoveFactor } from './remove-factor';

export interface FactorItemProps {
  kind: FactorKind;
  factors: FactorOverview;
  onSetUp(): Promise<void>;
}

export function FactorItem({ kind, factors, onSetUp }: FactorItemProps): ReactNode {
  const t = useTranslations('account.factors');
  const about = useTranslations(`signIn.factor.${kind}`);
  const enrolled = factors.enrolled.includes(kind);
  const verb = kind === 'PASSKEY' ? 'add' : enrolled ? 'replace' : 'setUp';
  return (
    <Item
      icon={FACTOR_ICONS[kind]}
      title={about('name')}
      badge={enrolled && <Badge tone="success">{t('on')}</Badge>}
      detail={about('summary')}
      actions={
        <>
          {factors.enrollable.includes(kind) && (
            <ActionButton aria-label={`${t(verb)}: ${about('name')}`} act={onSetUp}>
              {t(verb)}
            </ActionButton>
          )}
          {enrolled && kind !== 'PASSKEY' && <RemoveFactor which={{ factor: kind }} name={about('name')} />}
        </>
      }
    />
  );
}
