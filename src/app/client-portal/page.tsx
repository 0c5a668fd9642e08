import { redirect } from 'next/navigation';
import { DEFAULT_RETURN_PATH } from '@/platform/http/return-path';

export default function ClientPortal(): never {
  redirect(DEFAULT_RETURN_PATH);
}
