// `next dev` looks for middleware beside `app`, and reads `config` only as a literal.
export { middleware } from '../middleware';
export const config = { matcher: ['/client-portal/:path*', '/account/:path*', '/admin/:path*'] };
