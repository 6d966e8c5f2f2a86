import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { getState, stateFile } from './client';
import { Prisma } from './generated/client';
import { migrate } from './migrate';

test('the migrations give each Prisma model exactly its columns', async () => {
  const state = await getState();
  for (const model of Object.keys(Prisma.ModelName)) {
    const columns = await state.$queryRaw`SELECT name FROM pragma_table_info(${model})`;
    expect(columns.map(({ name }) => name).sort(), model).toEqual(
      Object.keys(Prisma[`${model}ScalarFieldEnum`]).sort(),
    );
  }
});

test('migrating again keeps what is stored, and a newer file is refused', async () => {
  const state = await getState();
  const url = pathToFileURL(path.resolve(stateFile())).href;
  await state.signIn.create({ data: { id: 'a', user: 'b', sealedPassword: 'c', expiresAt: new Date() } });
  await migrate(url);
  expect(await state.signIn.count()).toBe(1);
  await state.$executeRaw`INSERT INTO "_migrations" VALUES ('9999_later')`;
  await expect(migrate(url)).rejects.toThrow('newer Pipedeck');
});
