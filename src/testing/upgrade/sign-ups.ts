import { connectServices } from '../connected-services';
import type { TestTenant } from '../fixtures';
import { Applicant } from '../get-started-steps';
import type { Harness } from '../harness';

/** One sign-up that reaches WHMCS and Salesforce, and one that stops between them. */
export async function signUp(portico: Harness, tenant: TestTenant): Promise<void> {
  const outside = await connectServices(portico.services, tenant.id);
  const [finished, stopped] = [new Applicant(portico, tenant), new Applicant(portico, tenant)];
  await finished.verify();
  await finished.signUpWithEligibility();
  await stopped.verify();
  outside.whmcs.fail(/AddClient/, 'refusal');
  await stopped.signUpWithEligibility();
  await portico.workOff();
  await outside.close();
}
