export const STATUSES = ['pending', 'eligible', 'ineligible'] as const;
export type Status = (typeof STATUSES)[number];
