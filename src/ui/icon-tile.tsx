import type { ReactNode } from 'react';
import { Icon, type IconName } from './icon';

export function IconTile({ name }: { name: IconName }): ReactNode {
  return (
    <span className="grid size-10 shrink-0 place-items-center rounded-lg bg-subtle text-muted">
      <Icon name={name} className="size-5" />
    </span>
  );
}
