import { isAutoPopulated, qualifiedName } from '@/lib/catalog/lookup';
import type { Catalog } from '@/lib/catalog/types';
import { tableLink } from '@/lib/links';
import { printRestriction } from '@/lib/query/restriction/print';

const shellWord = (text: string): string =>
  /^[\w./:=-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;

export interface Example {
  title: string;
  code: string;
}

/** Commands that run as they are, on tables that this account can read. */
export function examplesFor(catalog: Catalog, origin: string, user: string): Example[] {
  const readable = Object.values(catalog.tables).filter(
    ({ can, primaryKey }) => can.select && primaryKey.length > 0,
  );
  const table = readable.find(({ tier, rowEstimate }) => tier === 'manual' && rowEstimate) ?? readable[0];
  const computed = readable.find(isAutoPopulated);
  const url = (path: string): string => `${origin}/api/v1${path}`;
  const curl = (path: string, ...options: string[][]): string =>
    [['curl', '-u', user, url(path)], ...options]
      .map((words) => words.map(shellWord).join(' '))
      .join(' \\\n  ');

  const examples = [{ title: 'List the tables', code: curl('/catalog') }];
  if (table) {
    const where = printRestriction({
      kind: 'null',
      operand: { attribute: table.primaryKey[0] ?? '' },
      negated: true,
    });
    const restricted = ['-G', '--data-urlencode', `where=${where}`];
    examples.push(
      {
        title: `Read a page of ${qualifiedName(table)}`,
        code: curl(tableLink(table, 'rows'), restricted, ['-d', 'limit=5']),
      },
      {
        title: 'Export all matching rows',
        code: curl(tableLink(table, 'export'), restricted, ['-d', 'format=csv', '-o', 'rows.csv']),
      },
      {
        title: 'Check a spreadsheet without importing it',
        code: curl(tableLink(table, 'import', { dryRun: true }), ['--data-binary', '@rows.csv']),
      },
      {
        title: 'Count what a delete would take',
        code: curl(tableLink(table, 'rows', { dryRun: true, masters: true, where }), ['-X', 'DELETE']),
      },
      {
        title: 'Page through every row in Python',
        code: [
          'import getpass, requests',
          '',
          `auth, after = (${JSON.stringify(user)}, getpass.getpass()), None`,
          'while True:',
          `    answer = requests.get(${JSON.stringify(url(tableLink(table, 'rows')))}, {"limit": 1000, "after": after}, auth=auth)`,
          '    answer.raise_for_status()',
          '    print(len(answer.json()["rows"]), "rows")',
          '    if (after := answer.json()["next"]) is None:',
          '        break',
        ].join('\n'),
      },
    );
  }
  if (computed) {
    examples.push(
      { title: 'See progress', code: curl('/progress') },
      {
        title: `Populate ${qualifiedName(computed)}`,
        code: curl(
          '/runs',
          ['-H', 'content-type: application/json'],
          ['-d', JSON.stringify({ table: qualifiedName(computed) })],
        ),
      },
    );
  }
  return examples;
}
