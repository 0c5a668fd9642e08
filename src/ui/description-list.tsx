import type { ReactNode } from 'react';

export interface Description {
  term: string;
  value: ReactNode;
  action?: ReactNode;
}

export function DescriptionList({ items }: { items: Description[] }): ReactNode {
  return (
    <dl className="divide-y">
      {items.map(({ term, value, action }) => (
        <div
          key={term}
          className="grid gap-x-6 gap-y-1 py-3 first:pt-0 last:pb-0 sm:grid-cols-[11rem_1fr] sm:items-center"
        >
          <dt className="wrap-anywhere text-muted">{term}</dt>
          <dd className="flex min-w-0 items-center justify-between gap-4">
            <div className="wrap-anywhere min-w-0">{value}</div>
            {action}
          </dd>
        </div>
      ))}
    </dl>
  );
}
