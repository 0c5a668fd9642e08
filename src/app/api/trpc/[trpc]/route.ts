import type { RouteHandler } from '@/app/_lib/route';
import { sharedServices } from '@/platform/services';
import { handleTrpc } from '@/trpc/handler';

export const GET: RouteHandler = (request) => handleTrpc(sharedServices(), request);
export const POST: RouteHandler = GET;
