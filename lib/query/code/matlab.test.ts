import { expect, test } from 'vitest';
import type { Context } from '@/lib/catalog/context';
import { createDialect } from '@/lib/db/dialect';
import { sketchCatalog } from '@/testing/sketch';
import { queryAsCode } from './code';

const catalog = sketchCatalog([
  { id: 's.cell', key: ['cell'], rest: ['note', 'depth'] },
  { id: 's.cell__spike', key: ['-> s.cell', 'spike'] },
  { id: 's.pair', key: ['-> s.cell as pre', '-> s.cell as post'] },
  { id: 's.probe', key: ['probe'], rest: ['tip', 'sheet'] },
  { id: 's.site', key: ['-> s.probe as tip'] },
]);
catalog.tables['s.probe'].attributes[2].type = {
  kind: 'blob',
  content: 'attachment',
  storage: 'column',
  store: null,
};
catalog.tables['s.cell'].attributes[1].type = {
  kind: 'string',
  length: 9,
  form: 'varchar',
  charset: null,
  collation: null,
};
const context = { catalog, db: { dialect: createDialect('mysql', '8.0') } } as Context;

function matlab(name: string, query): string {
  const snippet = queryAsCode(context, catalog.tables[`s.${name}`], query).matlab;
  return 'code' in snippet
    ? snippet.code.replace(/^%.*\n/gm, '').replace(/ \.\.\.\n +/g, ' ')
    : snippet.unavailable;
}

test('subtractions come first, parts are named after their master, and keys are renamed', () => {
  expect(matlab('cell', { where: 'has Pair via pre and not has Cell.Spike', sort: '-depth' })).toBe(
    "query = s.Cell - proj(s.CellSpike) & proj(s.Pair, 'pre -> cell');\n" +
      "rows = fetch(query, '*', 'ORDER BY `depth` DESC, `cell`');\n",
  );
});

test('quotes, braces and line breaks reach the server as they are', () => {
  expect(matlab('cell', { where: "note like '{a''\n}'" })).toContain(
    "s.Cell & ['`note` LIKE ''\\{a''''' char(10) '\\}''']",
  );
});

test('a rename that proj would refuse, or that would lose an attribute, is made another way', () => {
  expect(matlab('site', { where: 'has Probe(tip = 1)' })).toContain('IN (SELECT');
  expect(matlab('cell', { columns: 'id:cell,note,again:note' })).toContain(
    "proj(query, 'cell -> id', 'note', '(`note`) -> again')",
  );
  expect(matlab('cell', { columns: 'note:depth' })).toContain("proj(query, '(`depth`) -> note')");
  expect(matlab('cell', { columns: 'cell:depth' })).toMatch(/keeps the primary key/);
});

test('attachments, which fail a fetch, are left out', () => {
  expect(matlab('probe', {})).toContain("proj(query, 'probe', 'tip');");
});

test('a summary is one statement of SQL', () => {
  expect(matlab('cell', { by: 'note' })).toContain(
    "query('SELECT `t`.`note` AS `note`, COUNT(*) AS `count` FROM `s`.`cell` AS `t` GROUP BY 1 ORDER BY 1')",
  );
});
