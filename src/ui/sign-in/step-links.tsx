import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import { Button } from '../button';

export function StepLinks({
  onAnotherWay,
  onRestart,
}: {
  onAnotherWay?: () => void;
  onRestart(): void;
}): ReactNode {
  const t = useTranslations('signIn');
  return (
    <div className="flex flex-wrap justify-center gap-x-6 gap-y-2 border-t pt-5">
      {onAnotherWay && (
        <Button variant="link" onClick={onAnotherWay}>
          {t('anotherWay')}
        </Button>
      )}
      <Button variant="link" onClick={onRestart}>
        {t('startOver')}
      </Button>
    </div>
  );
}
