import type { ReactNode } from 'react';
import type { Branding } from '@/features/tenants/branding';

/** The tenant's logo, or its initial, beside its name. */
export function BrandMark({ branding }: { branding: Pick<Branding, 'name' | 'logoUrl'> }): ReactNode {
  const { name, logoUrl } = branding;
  return (
    <span className="flex min-w-0 items-center gap-2.5">
      {logoUrl ? (
        <img
          src={logoUrl}
          alt=""
          width={32}
          height={32}
          className="h-8 w-auto max-w-32 shrink-0 rounded-md object-contain"
        />
      ) : (
        <span
          aria-hidden="true"
          className="grid size-8 shrink-0 place-items-center rounded-lg bg-brand font-semibold text-base text-on-brand shadow-card"
        >
          {[...name][0]?.toUpperCase()}
        </span>
      )}
      <span className="truncate font-semibold text-base tracking-tight">{name}</span>
    </span>
  );
}
