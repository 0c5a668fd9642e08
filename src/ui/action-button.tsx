'use client';

import type { ReactNode } from 'react';
import { Button, type ButtonProps } from './button';
import { useAction } from './use-action';

export interface ActionButtonProps extends Omit<ButtonProps, 'onClick' | 'pending'> {
  /** The button is pending until this settles, and a toast tells what it throws. */
  act(): unknown;
}

/** A button that acts at once, with no question first. */
export function ActionButton({ act, ...button }: ActionButtonProps): ReactNode {
  const { pending, run } = useAction();
  return <Button variant="secondary" size="sm" {...button} pending={pending} onClick={() => run(act)} />;
}
