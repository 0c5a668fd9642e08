/** What a form behind a mailed link knows. */
export interface LinkProps {
  token: string;
  /** The address that the link went to. */
  email: string;
  name: string | null;
  returnPath: string | undefined;
  signInUrl: string;
}
