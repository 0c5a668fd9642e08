import { type ReactNode, useId } from 'react';
import { CARD_CLASSES } from './card';
import { cx } from './cx';

export interface SectionProps {
  id?: string;
  title: ReactNode;
  description?: ReactNode;
  actions?: ReactNode;
  className?: string;
  children?: ReactNode;
}

/** A card with a heading, which screen readers list as a region. */
export function Section({ id, title, description, actions, className, children }: SectionProps): ReactNode {
  const headingId = useId();
  return (
    <section id={id} aria-labelledby={headingId} className={cx(CARD_CLASSES, 'scroll-mt-6', className)}>
      <div className="flex flex-wrap items-start justify-between gap-x-6 gap-y-3">
        <div className="min-w-0 flex-1 basis-64">
          <h2 id={headingId} className="font-semibold text-base tracking-tight">
            {title}
          </h2>
          {description && <p className="mt-1 text-muted">{description}</p>}
        </div>
        {actions && <div className="flex flex-wrap items-center gap-2">{actions}</div>}
      </div>
      {children && <div className="mt-5 grid grid-cols-1 gap-4">{children}</div>}
    </section>
  );
}
