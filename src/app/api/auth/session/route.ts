import { NextRequest } from 'next/server';
import { handlers } from '@/app/_lib/auth';
import { type RouteHandler, route } from '@/app/_lib/route';

export const GET: RouteHandler = route(async ({ request }) => {
  const response = await handlers.GET(new NextRequest(request.url, { headers: request.headers }));
  // Only the body: Auth.js also rewrites the cookie on every read, which would stretch its life.
  return Response.json(await response.json(), { status: response.status });
});
