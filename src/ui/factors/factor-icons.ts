import type { SecondStep } from '@/features/factors/proof';
import type { IconName } from '../icon';

export const FACTOR_ICONS: Record<SecondStep, IconName> = {
  TOTP: 'phone',
  PASSKEY: 'key',
  SMS: 'message',
  EMAIL: 'mail',
  BACKUP_CODE: 'list',
};
