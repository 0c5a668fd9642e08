import { useRouter } from 'next/navigation';
import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import { trpc } from '@/ui/api/trpc';
import { useChanged } from '@/ui/api/use-changed';
import { Dialog } from '@/ui/dialog';
import { ContactProof } from '@/ui/factors/contact-proof';
import { useSensitive } from '@/ui/reauthentication';
import type { ProfileDialogProps } from './dialog-props';

export function ContactDialog({
  kind,
  profile,
  onClose,
}: ProfileDialogProps & { kind: 'email' | 'phone' }): ReactNode {
  const t = useTranslations(`account.profile.${kind}`);
  const router = useRouter();
  const sensitive = useSensitive();
  const changed = useChanged();
  const begin = trpc.account.beginContactChange.useMutation();
  const finish = trpc.account.confirmContactChange.useMutation();

  async function confirm(contact: string, code: string) {
    await sensitive(() => finish.mutateAsync({ [kind]: contact, code }));
    router.refresh();
    await changed(t('changed'));
    onClose();
  }

  return (
    <Dialog title={t('change')} description={t('description')} onClose={onClose}>
      <ContactProof
        kind={kind}
        label={t('new')}
        // Sending a code to the present one is how it gets verified.
        defaultValue={profile[`${kind}Verified`] ? undefined : (profile[kind] ?? undefined)}
        send={(contact) => sensitive(() => begin.mutateAsync({ [kind]: contact }))}
        confirm={confirm}
      />
    </Dialog>
  );
}
