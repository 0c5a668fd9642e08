import { z } from 'zod';
import { credentialRoute, type RouteHandler } from '@/app/_lib/route';
import { refreshApiTokens } from '@/features/sessions/api-tokens';
import { tokenInput } from '@/platform/inputs';

const body = z.object({ refreshToken: tokenInput });

export const POST: RouteHandler = credentialRoute(async ({ services, visitor, input }) => ({
  tokens: await refreshApiTokens(services, visitor, (await input(body)).refreshToken),
}));
