import type { ReactNode } from 'react';
import { LinkPage, titledByLink } from '../link-page';
import { SetPassword } from '../set-password';

export const generateMetadata = titledByLink('password_reset');

export default function ResetPasswordPage(): ReactNode {
  return (
    <LinkPage purpose="password_reset">
      {(link) => <SetPassword purpose="password_reset" link={link} />}
    </LinkPage>
  );
}
