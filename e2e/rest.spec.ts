import { createApiKey } from '@/features/api-keys/api-keys';
import { OPERATOR } from '@/features/audit/record';
import {
  button,
  expect,
  expectAccessibleOnBothScreens,
  expectAccessibleOnDarkPhone,
  openAsAdmin,
  test,
} from './support';

test('a backend makes a person, whose metadata an admin then edits', async ({ page, portico, tenant }) => {
  const { key } = await createApiKey(portico.services, OPERATOR, tenant.id, {
    name: 'Backend',
    access: 'write',
  });
  const headers = { authorization: `Bearer ${key}` };
  const users = `${portico.url}/api/v1/users`;
  const data = { email: 'mai@example.com', metadata: { plan: '<b>gold</b>' } };
  const { id } = await (await page.request.post(users, { headers, data })).json();

  await openAsAdmin(page, portico, tenant, `/admin/people/${id}`);
  const section = page.getByRole('region', { name: 'Metadata' });
  await expect(section).toContainText('"plan": "<b>gold</b>"');
  await button(section, 'Edit metadata').click();
  for (const wrong of ['{plan', '[1]']) {
    await page.getByLabel('JSON').fill(wrong);
    await button(page, 'Save').click();
    await expect(page.getByRole('dialog')).toContainText('Metadata must be a JSON object.');
  }
  await expectAccessibleOnDarkPhone(page);
  await page.getByLabel('JSON').fill('{ "plan": "silver" }');
  await button(page, 'Save').click();
  await expect(page.getByRole('dialog')).toBeHidden();
  await expect(section).toContainText('"plan": "silver"');

  const changed = await page.request.patch(`${users}/${id}`, { headers, data: { name: 'Mai' } });
  expect(await changed.json()).toMatchObject({ name: 'Mai', metadata: { plan: 'silver' } });
  expect((await page.request.delete(`${users}/${id}`, { headers })).status()).toBe(204);
  expect((await page.request.get(`${users}/${id}`, { headers })).status()).toBe(404);
});

test('the reference is readable, and loads nothing from outside', async ({ page, portico }) => {
  // axe reads the whole page, which grows with the API.
  test.slow();
  const origins = new Set();
  page.on('request', (request) => origins.add(new URL(request.url()).origin));
  await page.goto(`${portico.url}/api/v1/docs`);
  await page.getByRole('link', { name: 'Webhooks' }).click();
  await expect(page.getByRole('heading', { name: 'Add an endpoint' })).toBeVisible();
  await expectAccessibleOnBothScreens(page);
  expect([...origins]).toEqual([new URL(portico.url).origin]);
  expect(await (await page.request.get(`${portico.url}/api/v1/openapi.json`)).json()).toHaveProperty(
    'openapi',
  );
});
