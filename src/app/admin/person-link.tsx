import Link from 'next/link';
import type { ReactNode } from 'react';

export interface PersonLinkProps {
  id: string;
  className?: string;
  children: ReactNode;
}

export function PersonLink({ id, className = 'link', children }: PersonLinkProps): ReactNode {
  return (
    <Link href={`/admin/people/${encodeURIComponent(id)}`} prefetch={false} className={className}>
      {children}
    </Link>
  );
}
