import type { Profile } from '@/features/self-service/profile';

export interface ProfileDialogProps {
  profile: Profile;
  onClose(): void;
}
