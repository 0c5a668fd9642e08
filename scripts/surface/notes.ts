import type { AppCode } from '@/platform/errors';

/** What each route is for. Everything else in the reference is read from the code. */
export const ROUTE_NOTES: Record<string, string> = {
  'GET /api/admin/audit/export': "Downloads the tenant's audit trail. For an admin or an API key.",
  'GET /api/admin/imports/problems':
    'Downloads the rows that an import could not take. For an admin or an API key.',
  'POST /api/admin/imports/upload':
    'Uploads a file of accounts to import. For an admin or a read-write API key.',
  'GET /api/admin/users/export': "Downloads the tenant's accounts as CSV. For an admin or an API key.",
  'GET /api/auth/get-started/check-session':
    'Says whether the `gs_verified` cookie is good, and clears a stale one.',
  'POST /api/auth/get-started/complete-account': 'Creates the account of a verified email, and signs it in.',
  'POST /api/auth/get-started/guest-eligibility': 'Files an eligibility request, and makes no account.',
  'POST /api/auth/get-started/login':
    'Signs in the account that the `gs_verified` cookie names, with its password.',
  'POST /api/auth/get-started/migrate-whmcs-account':
    'Gives a WHMCS client a portal account, and signs it in.',
  'POST /api/auth/get-started/send-code': 'Mails a six-digit code. The reply is the same for any address.',
  'POST /api/auth/get-started/signup-with-eligibility':
    'Creates an account and files an eligibility request.',
  'POST /api/auth/get-started/verify-code': 'Checks the code, and says what kind of customer the email is.',
  'GET /api/auth/session': "Auth.js's session, or `null`. Reading it does not extend it.",
  'GET /api/auth/verify':
    'For a reverse proxy: 200 with `X-Portico-User`, `-Email`, `-Tenant` and `-Role`; else 401, or with `?redirect=true` a redirect to sign-in.',
  'GET /api/branding/logo': "A tenant's logo.",
  'GET /api/client-portal/app-cookie': 'Says whether the browser has kept a cookie that forward auth takes.',
  'POST /api/client-portal/domain-session': "Exchanges a handoff token for the vanity host's session cookie.",
  'GET /api/domains/tls-check':
    'For on-demand TLS: 200 if `?domain=` is the canonical host or an active domain, else 404.',
  'GET /api/health/live': '200 while the process is up.',
  'GET /api/health/ready': '200 while the database answers.',
  'GET /api/metrics': "Prometheus's text format, for `METRICS_TOKEN` as a Bearer token.",
  'GET /api/trpc/[trpc]': 'Calls a [query](procedures.md).',
  'POST /api/trpc/[trpc]': 'Calls a [mutation](procedures.md).',
  'GET /api/v1/docs':
    'The reference of the [REST API](../developers/rest.md), whose routes are all under `/api/v1`.',
  'GET /api/v1/openapi.json': 'The same as an OpenAPI 3.1 document.',
  'GET /auth/language': 'Remembers `lang` in this browser, and returns to the sign-in page named by `page`.',
  'GET /auth/resume':
    'Where a sign-in returns when a domain other than the primary one asked for it. It begins the handoff to `domain` again.',
  'GET /auth/client-portal/authorize':
    'Second step of the handoff: issues the one-time token, on the canonical host.',
  'GET /auth/client-portal/handoff':
    'Third step of the handoff: a page that posts its token. The GET consumes nothing.',
  'GET /auth/client-portal/start': 'First step of the handoff: sets the nonce cookie, on the vanity host.',
  'GET /auth/sso/{id}':
    "Begins a [single sign-on](sso.md#routes), and redirects to the connection's provider.",
  'GET /auth/sso/{id}/callback':
    "Takes an OpenID or OAuth provider's answer, and finishes a sign-in of any kind.",
  'POST /auth/sso/{id}/callback': "Takes Apple's answer, as a form from any origin.",
  'GET /auth/sso/{id}/metadata': "Portico's SAML metadata for the connection, as XML.",
  'POST /auth/sso/{id}/acs': 'Takes a SAML response, as a form from any origin.',
  'POST /auth/login': 'Token API: a password gives tokens or a challenge.',
  'POST /auth/mfa/send': 'Token API: sends the code for a challenge, again or by another way.',
  'POST /auth/mfa/verify': "Token API: a challenge's code gives tokens.",
  'POST /auth/refresh':
    'Token API: a refresh token gives new tokens. Using one twice ends the session, unless it is a prompt retry.',
  'POST /auth/revoke': 'Token API: ends the session of a refresh token.',
};

export const ERROR_NOTES: Record<AppCode, string> = {
  INVALID_INPUT: 'The input is wrong. `fieldErrors` has a message for each field at fault.',
  INVALID_CREDENTIALS: 'The password is wrong or there is no such account. The reply does not say which.',
  UNAUTHORIZED: 'There is no live session, or the API key is unknown, expired or revoked.',
  TEMP_TOKEN_INVALID: 'The unfinished sign-in is unknown, or has had too many wrong codes. Start again.',
  TEMP_TOKEN_EXPIRED: 'The unfinished sign-in has run out of time. Start again.',
  TEMP_TOKEN_ALREADY_USED: 'The sign-in has already been finished.',
  TOTP_INVALID: "The authenticator's code is wrong, or has been used.",
  CODE_INVALID: 'The code from a mail or text message is wrong, used or expired.',
  BACKUP_CODE_INVALID: 'The backup code is wrong, or has been used.',
  PASSKEY_INVALID: "The passkey's answer was not accepted.",
  OTT_INVALID: "The handoff token is unknown, used, expired or another browser's.",
  LINK_INVALID: 'The mailed link is unknown, used or expired.',
  FORBIDDEN: 'Not for this caller: the role, host, `Origin`, API key or tenant policy rules it out.',
  REAUTHENTICATION_REQUIRED: 'Call `account.reauthenticate` with the password, then repeat the call.',
  DOMAIN_INACTIVE: 'The vanity domain is not active.',
  ACCOUNT_DISABLED: 'The account is disabled. Told only after the right password.',
  PROVIDER_REQUIRED: "The person's organization lets them in only through its own identity provider.",
  PASSWORD_CHANGE_REQUIRED:
    'The password was imported as a temporary one, and must be reset. Told only after the right password.',
  TERMS_NOT_ACCEPTED: "The tenant's present terms must be accepted first. Told only after the first factor.",
  DEVICE_NOT_FOUND: 'The caller has no such trusted device.',
  NOT_FOUND: "There is no such thing, or it is another tenant's.",
  CONFLICT: 'The present state rules it out: a value is taken, or a limit is reached.',
  ACCOUNT_CHANGED: 'The request names the account of its page, and the browser is now signed in to another.',
  PAYLOAD_TOO_LARGE: 'The body is past its limit.',
  PROOF_OF_WORK_REQUIRED: 'The tenant is in a surge. Solve the challenge in `proofOfWork`, and ask again.',
  RATE_LIMITED: 'Too many requests. Wait for `Retry-After`.',
  ACCOUNT_LOCKED: 'Too many failures for this email or phone. Wait for `Retry-After`, or reset the password.',
  INTERNAL: "A fault in Portico. The server's log has the cause.",
  UNAVAILABLE:
    'The database or another service is away, or the server is overloaded. Retry after `Retry-After`.',
};
