import { checkEach } from '@/platform/queue/check-each';
import type { BackgroundWork } from '@/platform/queue/jobs';
import type { Services } from '@/platform/services';
import { dueForCheck } from './schedule';
import { UNPROMPTED, verifyDomain } from './verify';

export async function verifyDueDomains(services: Services): Promise<void> {
  const due = dueForCheck(services);
  const domains = await services.db.portalDomain.findMany({
    ...due,
    where: {
      ...due.where,
      status: { not: 'disabled' },
      NOT: services.config.local ? { hostname: { endsWith: '.localhost' } } : undefined,
    },
  });
  await checkEach(services, domains, (domain) => verifyDomain(services, UNPROMPTED, domain), {
    failure: 'a domain check failed',
  });
}

export const domainWork: BackgroundWork = {
  schedules: [{ name: 'verify-domains', cron: '* * * * *', run: verifyDueDomains }],
};
