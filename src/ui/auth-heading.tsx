import type { ReactNode } from 'react';
import type { IconName } from './icon';
import { IconTile } from './icon-tile';

export interface AuthHeadingProps {
  icon?: IconName;
  title: ReactNode;
  description?: ReactNode;
}

/** Heads one step inside an `AuthShell`. A change of step is announced. */
export function AuthHeading({ icon, title, description }: AuthHeadingProps): ReactNode {
  return (
    <div aria-live="polite" className="text-center">
      {icon && (
        <div className="mb-4 flex justify-center">
          <IconTile name={icon} />
        </div>
      )}
      <h1 className="text-balance font-semibold text-xl tracking-tight">{title}</h1>
      {description && <p className="mt-1.5 text-pretty text-muted">{description}</p>}
    </div>
  );
}
