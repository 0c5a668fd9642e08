import { z } from 'zod';
import { createApiKey, listApiKeys, newApiKeyInput, revokeApiKey } from '@/features/api-keys/api-keys';
import { idInput } from '@/platform/inputs';
import { adminProcedure, sensitiveAdminProcedure } from '../../admin-procedure';
import { ok, router } from '../../procedures';

export const apiKeysRouter = router({
  list: adminProcedure.query(({ ctx: { services, admin } }) => ok(listApiKeys(services, admin.tenant.id))),

  create: sensitiveAdminProcedure
    .input(newApiKeyInput)
    .mutation(({ ctx: { services, admin }, input }) =>
      ok(createApiKey(services, admin.origin, admin.tenant.id, input)),
    ),

  revoke: adminProcedure
    .input(z.object({ keyId: idInput }))
    .mutation(({ ctx: { services, admin }, input }) =>
      ok(revokeApiKey(services, admin.origin, admin.tenant.id, input.keyId)),
    ),
});
