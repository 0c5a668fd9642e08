import { useState } from 'react';
import { useDescribeFailure } from './api/failure';
import { useToast } from './toast';

export interface Action {
  pending: boolean;
  run(work: () => unknown, successMessage?: string): Promise<void>;
}

/** For a button outside any form: tracks the wait, and tells the outcome in a toast. */
export function useAction(): Action {
  const toast = useToast();
  const describe = useDescribeFailure();
  const [pending, setPending] = useState(false);

  async function run(work: () => unknown, successMessage?: string) {
    setPending(true);
    try {
      await work();
      if (successMessage) toast.success(successMessage);
    } catch (error) {
      const { code, message } = describe(error);
      if (code !== 'CANCELLED') toast.error(message);
    } finally {
      setPending(false);
    }
  }

  return { pending, run };
}
