import type { RouteHandler } from '@/app/_lib/route';
import { sharedServices } from '@/platform/services';
import { handleTrpc } from '@/trpc/handler';
import { appRouter } from '@/trpc/router';

export const GET: RouteHandler = (request) => handleTrpc(sharedServices(), appRouter, request);
export const POST: RouteHandler = GET;
