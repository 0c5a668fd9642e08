import type { AppRouter } from '@/trpc/router';

/** What each router is for, in the order of the reference. */
export const ROUTER_NOTES: Record<keyof AppRouter['_def']['record'], string> = {
  auth: 'Signing in and out, the session and trusted devices.',
  account: "The caller's own profile, credentials and sessions.",
  recovery: 'Forgotten passwords, invitations and "this wasn\'t me".',
  connectedApps: "The OpenID apps that use the caller's account.",
  organizations: "The caller's organizations, and under `manage` what their owners do.",
  connections: "An organization's identity providers, for its owners. A change needs a recent sign-in.",
  portalDomain: "The handoff, and the tenant's primary domain. `admin.domains` reaches every domain.",
  admin: "What a tenant's admin does in the console.",
  operator: 'Work across tenants, for whoever runs the installation.',
};

/**
 * What each procedure does for its caller. One that a REST route exposes takes that route's words, and an
 * owner's takes those of the admin's that shares its code, so they are here only where those words do not fit.
 */
export const PROCEDURE_NOTES: Record<string, string> = {
  'auth.login':
    'Sign in with an `email` or a `phone` and a password. This sets the session cookie, unless the reply has `requiresTwoFactor`: its `temporaryToken` then goes to the next step.',
  'auth.findProvider':
    "Find the organization's connection that signs in an email. Only the domain decides, so the reply does not say whether an account exists.",
  'auth.requestLoginCode':
    'Ask for a [sign-in code](../concepts/sign-in-codes.md) by mail or text message. The reply is the same whether or not one is sent.',
  'auth.codeLogin': 'Sign in with a code from `auth.requestLoginCode`. It replies as `auth.login` does.',
  'auth.beginPasskeyLogin': 'Get the WebAuthn options for a sign-in with a passkey alone.',
  'auth.passkeyLogin':
    "Sign in with a passkey's answer to `auth.beginPasskeyLogin`. It replies as `auth.login` does.",
  'auth.acceptTerms':
    "Accept the tenant's terms during a sign-in whose reply had `terms`, and go on with that sign-in.",
  'auth.promptSecondStep':
    'Send the code for a second step, again or by another of its `methods`, or get the options for a passkey.',
  'auth.verify2FALogin':
    'Finish a sign-in with a code from an authenticator app, a text message or a mail. `trustDevice` asks to skip this step next time.',
  'auth.verifyBackupCodeLogin': 'Finish a sign-in with a backup code, which is then used up.',
  'auth.verifyPasskeyLogin': 'Finish a sign-in with a passkey as its second step.',
  'auth.beginEnrolment':
    'Begin to set up a first second factor, during a sign-in whose reply had `requiresEnrolment`.',
  'auth.confirmEnrolment':
    'Prove the factor from `auth.beginEnrolment`, which adds it and finishes the sign-in. Only this reply holds the backup codes.',
  'auth.getSession':
    'Get who is signed in, to which tenant and until when. `actor` is the admin who is impersonating them, if any.',
  'auth.logout':
    'End the session, on every host. Signing out twice is no error, and during an impersonation only that ends.',
  'auth.endImpersonation':
    "End an impersonation, and get the way back to the console. The admin's own session stays.",
  'auth.getTrustedDevices': 'List the devices on which the caller skips the second step.',
  'auth.revokeTrustedDevice': "Stop trusting one of the caller's devices.",
  'auth.revokeAllTrustedDevices': "Stop trusting all the caller's devices.",

  'account.getProfile': "Get the caller's name, email, phone, language and role.",
  'account.updateProfile': "Change the caller's name or language. A null `locale` clears their choice.",
  'account.beginContactChange':
    'Send a code to a new `email` or `phone`. Someone whom an organization manages cannot change their email.',
  'account.confirmContactChange':
    'Change the email or phone, with the code that `account.beginContactChange` sent to it.',
  'account.reauthenticate': 'Give the password again, so that the session counts as a recent sign-in.',
  'account.changePassword': "Replace the password, given the present one. The caller's other sessions end.",
  'account.getWaysIn':
    'Say whether the caller can sign in with a password or a code, and list the providers that they have linked or could link.',
  'account.beginLink': 'Begin to link an outside provider to the account. Send the browser to `redirectTo`.',
  'account.unlink':
    'Remove the link to an outside provider, unless it belongs to the organization that manages the caller.',
  'account.getFactors':
    "List the caller's second factors and those that they could add, and count their unused backup codes.",
  'account.beginTotpSetup': 'Get a new secret for an authenticator app, as text and as a URI for a QR code.',
  'account.confirmTotpSetup':
    'Add the authenticator app, with a code that it shows. The reply has new backup codes, which replace any older ones.',
  'account.beginPasskeySetup': 'Get the WebAuthn options with which a browser creates a passkey.',
  'account.confirmPasskeySetup':
    'Add the passkey that the browser created. `backupCodes` is empty if the caller still has some.',
  'account.notePasskeyOffer':
    'Record that the caller was offered a passkey, so that later sign-ins do not offer one again.',
  'account.renamePasskey': "Rename one of the caller's passkeys.",
  'account.beginSmsSetup': 'Text a code to a phone that is to become a second factor.',
  'account.confirmSmsSetup':
    'Add the phone as a second factor, with the code that it got. `backupCodes` is empty if the caller still has some.',
  'account.removeFactor': 'Remove a second factor. The last one stays where the policy needs one.',
  'account.renewBackupCodes': 'Make a new set of backup codes, which ends the old set.',
  'account.getSessions':
    "List the caller's most recently active sessions. `current` marks the one that is asking.",
  'account.endSession': "End one of the caller's sessions.",
  'account.endOtherSessions': "End all the caller's sessions but this one.",
  'account.getActivity': "List the account's latest security events.",
  'account.exportData':
    'Get what Portico holds about the caller, without the secrets that would let a reader sign in.',
  'account.delete': "[Erase the caller's account](../concepts/account.md#deletion) for good.",

  'recovery.requestPasswordReset':
    'Mail a link with which to choose a new password. The reply is the same for any address.',
  'recovery.requestResetBySms':
    'Text a link with which to choose a new password. The reply is the same for any number.',
  'recovery.resetPassword':
    'Set a new password with the token of a reset link, and go on as `auth.login` does. `code` is for [a link that came by SMS](../concepts/recovery.md#by-sms).',
  'recovery.acceptInvitation':
    "Choose a first password with the token of an admin's invitation, and go on as `auth.login` does.",
  'recovery.reportNotMe':
    'Disown a sign-in with the token of a ["this wasn\'t me" link](../concepts/recovery.md#this-wasnt-me), which undoes its changes and signs the account out everywhere.',
  'recovery.findPortals':
    'Mail an address the tenants in which it has an account. The reply is the same for any address.',

  'connectedApps.list': 'List the apps that the caller is signed in to or has consented to.',
  'connectedApps.disconnect': 'Sign the caller out of an app everywhere, and take back their consent.',
  'connectedApps.consent':
    "Agree to what an app's sign-in `request` asks for. Send the browser to `redirectTo`. An access token cannot call this.",
  'connectedApps.findDevice':
    'Find which app is behind the code that a device shows, and what it asks for. An access token cannot call this.',
  'connectedApps.answerDevice':
    'Approve or refuse the sign-in of the device that shows this code. An access token cannot call this.',

  'organizations.mine':
    "List the caller's memberships, and as `offer` the organization that their email lets them join.",
  'organizations.switch':
    "Make one of the caller's organizations the active one, on every host. The session must meet its policy.",
  'organizations.join':
    'Take up the `offer` of `organizations.mine`. `joined` is false while an owner has yet to answer.',
  'organizations.leave': 'Leave an organization. Its last owner cannot.',
  'organizations.accept':
    "Accept an invitation to an organization, as the account that has the invitation's address.",
  'organizations.acceptAsNewcomer':
    'Accept an invitation to an organization by creating an account, and go on as `auth.login` does.',
  'organizations.manage.setMember':
    "Change a member's role, as an owner. An owner cannot add someone this way, and must invite them.",

  'connections.list':
    'List the connections of the organization that `organizationId` names, as its owner. No reply holds a secret.',

  'portalDomain.createSession':
    "Trade a handoff's one-time token for this vanity host's session cookie, in the browser that began the handoff.",
  'portalDomain.get': 'Get the primary domain, or null if the tenant has none.',
  'portalDomain.register':
    'Register a domain as the primary one, in place of a primary one that is not in use. The reply has the DNS `records` to create.',
  'portalDomain.verify':
    "Look up the primary domain's DNS records now, and make it `active` if they are right.",
  'portalDomain.remove': 'Remove the primary domain. The reply is null if there was none.',

  'admin.apiKeys.create': 'Create an API key. Only this reply holds the `key`.',
  'admin.apps.failures':
    "List an OpenID app's recent failures, newest first, with one entry for each kind of problem.",
  'admin.domains.makePrimary':
    'Make a domain the one on which customers arrive after they sign in. It signs nobody out.',
  'admin.impersonation.start':
    "Let the admin's browser [see the portal as a customer](../admins/impersonation.md). The `reason` goes in the audit log.",
  'admin.imports.problems':
    'List the rows that failed, were skipped or came with a warning, in the order of the file.',
  'admin.integrations.remove':
    'Disconnect WHMCS or Salesforce, and forget its settings and secrets. The records in the service stay.',
  'admin.people.get': 'Get a user, with their factors, sessions, trusted devices and any lockout.',
  'admin.people.update': "Change a user's name, `companyId`, `contactId` or `metadata`.",
  'admin.people.setContact':
    "Set a user's email or phone, or remove one with null, which signs them out. A phone counts as verified, and an email does not yet.",
  'admin.people.changeRole':
    "Change a user's role, which ends their sessions. Only an admin in person can give `ADMIN`, and the last admin cannot lose it.",
  'admin.people.disable': 'Sign a user out and keep them from signing in. The last admin cannot be disabled.',
  'admin.people.enable': 'Let a disabled user sign in again. Only an admin in person can enable an admin.',
  'admin.people.endSessions': "End one of a user's sessions, or without `sessionId` all of them.",
  'admin.people.revokeDevices': "Stop trusting one of a user's devices, or without `deviceId` all of them.",
  'admin.people.endEveryonesSessions':
    'End every session in the tenant, except those of the admin who calls it.',
};
