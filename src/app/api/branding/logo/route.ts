import { route } from '@/app/_lib/route';
import { logoResponse } from '@/features/tenants/logo';

export const GET = route(({ services, query }) => logoResponse(services, query));
