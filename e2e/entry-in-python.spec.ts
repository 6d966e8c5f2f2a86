import { declareElements } from '@/testing/fixtures/elements';
import { declareEveryType } from '@/testing/fixtures/every-type';
import type { Lab } from '@/testing/lab';
import { openDemoLab } from './support/demo';
import { expect, signIn, test } from './support/test';

let lab: Lab;
test.afterEach(({ page }) => page.close().then(lab.close));

for (const generation of ['legacy', 'modern'] as const) {
  test(`a row of every type, typed into the form, is fetched back equal by ${generation} DataJoint`, async ({
    page,
  }) => {
    lab = await openDemoLab({ generation });
    const { schema, cases, wrongIn } = await declareEveryType(lab);
    await signIn(page, lab.owner);
    await page.goto(`/tables/${schema}/Sample/enter`);
    for (const { name, value } of cases) {
      const field = page.getByLabel(name, { exact: true });
      if (typeof value === 'object' && 'file' in value) {
        const buffer = Buffer.from(value.file.base64, 'base64');
        await field.setInputFiles({ name: value.file.name, mimeType: 'text/plain', buffer });
        await expect(page.getByRole('button', { name: `Remove the contents of ${name}` })).toBeVisible();
      } else if (typeof value === 'object') await field.fill(value.json);
      else if (await field.evaluate(({ tagName }) => tagName === 'SELECT')) await field.selectOption(value);
      else await field.fill(value);
    }
    await page.getByRole('button', { name: 'Save', exact: true }).click();
    await expect(page).toHaveURL(/\/row\?key=/);
    expect(await wrongIn(1)).toEqual([]);
  });
}

test('a subject of the DataJoint Elements is entered with its parts, and fetched back in Python', async ({
  page,
}) => {
  lab = await openDemoLab({ generation: 'legacy' });
  const schemas = await declareElements(lab);
  await signIn(page, lab.owner);
  await page.goto(`/tables/${schemas.subject}/Subject/enter`);
  await page.getByLabel('subject', { exact: true }).fill('m042');
  await page.getByLabel('sex', { exact: true }).selectOption('F');
  await page.getByLabel('subject_birth_date', { exact: true }).fill('2024-02-29');
  await page.getByLabel('subject_description', { exact: true }).fill('Zoë’s first');

  await page.getByRole('button', { name: 'Add a row to Subject.Strain' }).click();
  await page.getByLabel('Strain, row 1').fill('B6');
  await page.getByRole('option', { name: 'New Strain' }).click();
  const strain = page.getByRole('dialog', { name: 'New Strain' });
  await strain.getByLabel('strain_standard_name', { exact: true }).fill('C57BL/6J');
  await strain.getByRole('button', { name: 'Save' }).click();
  await expect(page.getByRole('dialog')).toBeHidden();
  await page.getByRole('button', { name: 'Save', exact: true }).click();
  await expect(page).toHaveURL(/\/row\?key=/);

  const fetched = await lab.python(`
    Subject = elements.subject.Subject
    result = {name: str(value) for name, value in (Subject * Subject.Strain).fetch1().items()}
  `);
  expect(fetched).toEqual({
    subject: 'm042',
    subject_nickname: '',
    sex: 'F',
    subject_birth_date: '2024-02-29',
    subject_description: 'Zoë’s first',
    strain: 'B6',
  });
});
