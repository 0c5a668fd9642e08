import { useTranslations } from 'next-intl';
import { useEffect } from 'react';
import type { DomainDescription } from '@/features/domains/describe';
import { trpc } from '@/ui/api/trpc';
import { useToast } from '@/ui/toast';
import { useAction } from '@/ui/use-action';

const WATCH_MS = 15_000;

export interface DnsCheck {
  possible: boolean;
  pending: boolean;
  /** Checks at the reader's request, and tells them the outcome. */
  now(): void;
}

/** Also keeps checking, quietly, a domain that is not active while its page is in view. */
export function useDnsCheck({ status, needsDns, displayName }: DomainDescription): DnsCheck {
  const t = useTranslations('domain');
  const toast = useToast();
  const action = useAction();
  const { portalDomain } = trpc.useUtils();
  const { mutate, mutateAsync } = trpc.portalDomain.verify.useMutation({
    onSettled: () => portalDomain.get.invalidate(),
  });
  const possible = needsDns && status !== 'disabled';
  const watching = possible && status !== 'active';

  useEffect(() => {
    if (!watching) return;
    mutate();
    const timer = setInterval(() => document.hidden || mutate(), WATCH_MS);
    return () => clearInterval(timer);
  }, [watching, mutate]);

  async function checkAndTell() {
    const { data } = await mutateAsync();
    if (data.problem) toast.error(t('notConfirmed', { domain: displayName }));
    else toast.success(t('confirmed', { domain: displayName }));
  }

  return { possible, pending: action.pending, now: () => action.run(checkAndTell) };
}
