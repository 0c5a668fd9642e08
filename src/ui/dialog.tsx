'use client';

import { useTranslations } from 'next-intl';
import { type ReactNode, useId, useLayoutEffect, useRef } from 'react';
import { cx } from './cx';
import { Icon } from './icon';

export interface DialogProps {
  /** May be left out where the dialog is rendered only while open. */
  open?: boolean;
  onClose(): void;
  title: ReactNode;
  description?: ReactNode;
  wide?: boolean;
  children?: ReactNode;
}

/** Its content exists only while it is open, so each opening starts afresh. */
export function Dialog({ open = true, ...props }: DialogProps): ReactNode {
  return open && <OpenDialog {...props} />;
}

function OpenDialog({ onClose, title, description, wide, children }: DialogProps): ReactNode {
  const t = useTranslations('common');
  const id = useId();
  const element = useRef<HTMLDialogElement>(null);

  useLayoutEffect(() => {
    const dialog = element.current;
    dialog?.showModal();
    // The browser would stop at the first button, even one that comes before a field.
    dialog?.querySelector<HTMLElement>('.control:enabled, [data-input-otp]')?.focus();
    // Closing before removal hands the focus back to whatever opened the dialog.
    return () => dialog?.close();
  }, []);

  return (
    <dialog
      ref={element}
      aria-labelledby={`${id}-title`}
      aria-describedby={description ? `${id}-description` : undefined}
      onClose={(event) => {
        event.stopPropagation();
        if (!event.currentTarget.open) onClose();
      }}
      className={cx(
        'm-auto w-[calc(100%-1.5rem)] whitespace-normal rounded-2xl border bg-surface p-5 text-left font-normal text-ink text-sm shadow-raised backdrop:bg-black/50 motion-safe:animate-rise sm:p-6',
        wide ? 'max-w-2xl' : 'max-w-md',
      )}
    >
      <h2 id={`${id}-title`} className="pr-8 font-semibold text-lg tracking-tight">
        {title}
      </h2>
      {description && (
        <p id={`${id}-description`} className="mt-1 text-muted">
          {description}
        </p>
      )}
      <div className="mt-5 grid grid-cols-1 gap-4">{children}</div>
      <button
        type="button"
        aria-label={t('close')}
        onClick={onClose}
        className="absolute top-4 right-4 grid size-8 place-items-center rounded-md text-muted hover:bg-subtle"
      >
        <Icon name="close" />
      </button>
    </dialog>
  );
}
