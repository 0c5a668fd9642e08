import { useTranslations } from 'next-intl';
import type { Messages } from '@/messages/catalogs';

type Own = keyof Messages['admin']['audit']['actions'];
type Shared = keyof Messages['account']['activity']['actions'];

/** The account page's words for an action where it has them. An action without any shows its code. */
export function useActionName(): (action: string) => string {
  const t = useTranslations();
  return (action) => {
    const name = action.replace('portal_domain.', '');
    const keys = [
      `admin.audit.actions.${name as Own}`,
      `account.activity.actions.${name as Shared}`,
    ] as const;
    const key = keys.find((candidate) => t.has(candidate));
    return key ? t(key) : action;
  };
}
