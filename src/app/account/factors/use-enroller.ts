import type { EnrolmentAnswer, EnrolmentPrompt, EnrolmentRequest } from '@/features/factors/enrolment';
import { api } from '@/ui/api/client';
import type { Enroller } from '@/ui/factors/enroller';
import { useSensitive } from '@/ui/reauthentication';

export function useEnroller(onEnrolled: (backupCodes: string[]) => Promise<void>): Enroller {
  const sensitive = useSensitive();
  return {
    begin: (request) => sensitive(() => begin(request)),
    confirm: async (answer) => onEnrolled((await sensitive(() => confirm(answer))).backupCodes),
  };
}

function begin(request: EnrolmentRequest): Promise<{ data: EnrolmentPrompt }> {
  switch (request.factor) {
    case 'TOTP':
      return api.account.beginTotpSetup.mutate();
    case 'PASSKEY':
      return api.account.beginPasskeySetup.mutate();
    case 'SMS':
      return api.account.beginSmsSetup.mutate(request);
  }
}

function confirm(answer: EnrolmentAnswer): Promise<{ data: { backupCodes: string[] } }> {
  switch (answer.factor) {
    case 'TOTP':
      return api.account.confirmTotpSetup.mutate(answer);
    case 'PASSKEY':
      return api.account.confirmPasskeySetup.mutate(answer);
    case 'SMS':
      return api.account.confirmSmsSetup.mutate(answer);
  }
}
