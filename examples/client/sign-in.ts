// Signs in from a terminal, with a second factor if the account has one.
// Usage: PORTICO_PASSWORD=… npx tsx sign-in.ts http://localhost:3000 acme totp@acme.test
import { createInterface } from 'node:readline';
import { createPorticoClient, isPorticoError } from 'portico/client';

const [url, tenant, email] = process.argv.slice(2);
const portico = createPorticoClient({ url });

async function answerChallenge(temporaryToken: string): Promise<void> {
  for await (const code of createInterface(process.stdin)) {
    try {
      await portico.auth.verify2FALogin.mutate({ temporaryToken, code });
      return;
    } catch (error) {
      if (!isPorticoError(error, 'TOTP_INVALID', 'CODE_INVALID')) throw error;
      console.log(`${error.appCode}: ${error.message}`);
    }
  }
}

const password = process.env.PORTICO_PASSWORD ?? '';
const { data } = await portico.auth.login.mutate({ tenant, email, password });
if ('requiresTwoFactor' in data) {
  console.log(`Type your ${data.challengeType} code:`);
  await answerChallenge(data.temporaryToken);
}

const { data: session } = await portico.auth.getSession.query();
console.log(`Signed in as ${session.user.email} until ${session.expiresAt.toISOString()}`);
await portico.auth.logout.mutate();
