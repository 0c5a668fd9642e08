// A build uses the root file, but `next dev` looks here. Next reads `config` only as a literal, so keep
// the two the same.
export { middleware } from '../middleware';
export const config = { matcher: ['/client-portal/:path*', '/account/:path*', '/admin/:path*'] };
