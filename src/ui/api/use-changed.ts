import { useToast } from '../toast';
import { trpc } from './trpc';

/** What follows every change. One change shows in several sections, so all are read again. */
export function useChanged(): (message: string) => Promise<void> {
  const toast = useToast();
  const utils = trpc.useUtils();
  return async (message) => {
    await utils.invalidate();
    toast.success(message);
  };
}
