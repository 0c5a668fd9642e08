// Types only: the Prisma runtime stays out of Next's bundle.
export type * from './generated/client';
