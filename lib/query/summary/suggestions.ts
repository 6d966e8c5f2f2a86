import type { Context } from '@/lib/catalog/context';
import { getAttribute } from '@/lib/catalog/lookup';
import type { Attribute, Table } from '@/lib/catalog/types';
import { sql, type Sql } from '@/lib/db/sql';
import type { QueryOptions } from '@/lib/db/types';
import { isAppError } from '@/lib/errors';
import type { Scalar } from '@/lib/values/types';
import { jsonPlace } from '../dialect-sql';
import { parsePath } from '../parameters';
import { isSearchable } from '../restriction/check';
import { conditionSql } from '../restriction/condition-sql';
import { Selection } from '../selection';
import { openSource, type Source } from '../source';
import type { SuggestionsRequest, SuggestionsResponse } from '../types';

const mostSuggestions = 30;
const longestSuggestion = 200;
/** Someone is typing: past this time, the first rows will do. */
const patienceMs = 1500;
const sampleRows = 5000;
const sampleDocuments = 200;
const largestDocument = 20_000;

const inOrder = new Intl.Collator('en', { numeric: true });

/** Some of the stored values, not necessarily the first or the commonest. */
export async function suggestValues(
  context: Context,
  table: Table,
  request: SuggestionsRequest,
  options?: QueryOptions,
): Promise<SuggestionsResponse> {
  const source = openSource(context, table, request);
  const attribute = getAttribute(source.table, request.attribute);
  const { type } = attribute;
  const search = request.search ?? '';
  const matching = <Item extends Scalar>(items: Item[]): Item[] =>
    [...new Set(items)].filter((item) => String(item).toLowerCase().includes(search.toLowerCase()));
  const best = <Item extends Scalar>(items: Item[]): Item[] =>
    items
      .filter((item) => String(item).length <= longestSuggestion)
      .sort((a, b) =>
        typeof a === 'number' && typeof b === 'number' ? a - b : inOrder.compare(String(a), String(b)),
      )
      .slice(0, mostSuggestions);

  if (type.kind === 'blob') return { values: [], keys: [] };
  if (type.kind === 'enum') return { values: matching(type.options), keys: [] };
  if (type.kind !== 'json') {
    const values = await storedValues(context, source, attribute, search, options);
    return { values: best(isSearchable(attribute) ? values : matching(values)), keys: [] };
  }
  const found = await jsonSamples(context, source, attribute, parsePath(request.path), options);
  // A number that parsing has rounded would match nothing.
  const isExact = (value: unknown): value is Scalar =>
    typeof value === 'number' ? Math.abs(value) <= Number.MAX_SAFE_INTEGER : typeof value !== 'object';
  const keys = found.flatMap((value) =>
    value instanceof Object && !Array.isArray(value) ? Object.keys(value) : [],
  );
  return { values: best(matching(found.filter(isExact))), keys: best(matching(keys)) };
}

async function storedValues(
  { db }: Context,
  source: Source,
  attribute: Attribute,
  text: string,
  options?: QueryOptions,
): Promise<Scalar[]> {
  const value = source.column(attribute.name);
  const selection = new Selection(source.dialect);
  const read = selection.addScalar(attribute, value);
  const conditions: Sql[] = [sql`${value} IS NOT NULL`];
  if (text && isSearchable(attribute)) {
    const operand = { attribute: attribute.name };
    conditions.push(
      conditionSql(source.dialect, attribute, value, {
        kind: 'match',
        operand,
        operator: 'contains',
        text,
        negated: false,
      }),
    );
  }
  const rows = sql`${selection.sql} ${source.from(...conditions)}`;
  const raws = await db
    .query(sql`SELECT DISTINCT ${rows} LIMIT ${mostSuggestions}`, { ...options, timeoutMs: patienceMs })
    .catch((error: unknown) => {
      if (!isAppError(error, 'timeout')) throw error;
      return db.query(
        sql`SELECT DISTINCT * FROM (SELECT ${rows} LIMIT ${sampleRows}) AS d LIMIT ${mostSuggestions}`,
        options,
      );
    });
  return raws.map(read);
}

async function jsonSamples(
  { db }: Context,
  source: Source,
  attribute: Attribute,
  path: (string | number)[],
  options?: QueryOptions,
): Promise<unknown[]> {
  const { json, text } = jsonPlace(source.dialect, source.column(attribute.name), path);
  const from = source.from(sql`CHAR_LENGTH(${text}) <= ${largestDocument}`);
  const raws = await db.query(sql`SELECT ${json} AS v ${from} LIMIT ${sampleDocuments}`, options);
  return raws.map(({ v }): unknown => JSON.parse(String(v)));
}
