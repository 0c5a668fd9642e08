import { useTranslations } from 'next-intl';

/** A tenant's own roles have no translation. */
export function useRoleName(): (role: string) => string {
  const t = useTranslations('organizations.roles');
  return (role) => (role === 'OWNER' || role === 'MEMBER' ? t(role) : role);
}
