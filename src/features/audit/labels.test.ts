import { expect, test } from 'vitest';
import { CATALOGS } from '@/messages/catalogs';
import { AUDIT_ACTIONS } from './actions';

test('the console has words for every action', () => {
  const { admin, account } = CATALOGS.en;
  const worded = { ...account.activity.actions, ...admin.audit.actions };
  expect(AUDIT_ACTIONS.filter((action) => !(action.replace('portal_domain.', '') in worded))).toEqual([]);
});
