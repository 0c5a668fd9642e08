import type { ReactNode } from 'react';
import { LinkPage, titledByLink } from '../link-page';
import { SetPassword } from '../set-password';

export const generateMetadata = titledByLink('invitation');

export default function InvitationPage(): ReactNode {
  return (
    <LinkPage purpose="invitation">{(link) => <SetPassword purpose="invitation" link={link} />}</LinkPage>
  );
}
