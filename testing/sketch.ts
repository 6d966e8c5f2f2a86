import { buildCatalog } from '@/lib/catalog/load';
import type { Catalog } from '@/lib/catalog/types';
import type { SqlColumn, SqlTable } from '@/lib/db/introspection';

/**
 * A table in few words. An entry of `key` or `rest` is an attribute, with its comment after ` # `, or a foreign
 * key: `-> lab.user`, `-> lab.user as owner` (renames the last attribute), with `nullable` or `unique` after it.
 */
export interface Sketch {
  /** `schema.sql_name` */
  id: string;
  key: string[];
  rest?: string[];
  comment?: string;
}

/** The tables as a server would report them. Parents come before their children. */
export function sketchTables(sketches: Sketch[]): SqlTable[] {
  const tables = new Map<string, SqlTable>();
  for (const { id, key, rest = [], comment = '' } of sketches) {
    const [schema = '', name = ''] = id.split('.');
    const table: SqlTable = {
      schema,
      name,
      comment,
      isView: false,
      transactional: true,
      rowEstimate: 0,
      bytes: 0,
      can: { select: true, insert: true, update: true, delete: true },
      columns: [],
      primaryKey: [],
      indexes: [],
      foreignKeys: [],
    };
    for (const entry of key) addEntry(table, entry, tables);
    table.primaryKey = table.columns.map((column) => column.name);
    for (const entry of rest) addEntry(table, entry, tables);
    tables.set(id, table);
  }
  return [...tables.values()];
}

export function sketchCatalog(sketches: Sketch[]): Catalog {
  const tables = sketchTables(sketches);
  return buildCatalog({ schemas: [...new Set(tables.map((table) => table.schema))], tables });
}

function addEntry(table: SqlTable, entry: string, earlier: Map<string, SqlTable>): void {
  const [, parentId, rename, options = ''] = /^-> (\S+)(?: as (\w+))?(.*)$/.exec(entry) ?? [];
  if (parentId === undefined) {
    const [name = '', comment = ''] = entry.split(' # ');
    table.columns.push(column(name, comment, false));
    return;
  }
  const parent = earlier.get(parentId);
  if (!parent) throw new Error(`${parentId} must be sketched before ${table.name}.`);
  const columns = parent.primaryKey.map((name) => ({
    parent: name,
    child: name === parent.primaryKey.at(-1) ? (rename ?? name) : name,
  }));
  for (const pair of columns) {
    if (table.columns.some(({ name }) => name === pair.child)) continue;
    const comment = parent.columns.find(({ name }) => name === pair.parent)?.comment ?? '';
    table.columns.push(column(pair.child, comment, options.includes('nullable')));
  }
  const name = `${table.name}_ibfk_${table.foreignKeys.length + 1}`;
  table.foreignKeys.push({ name, parentSchema: parent.schema, parentName: parent.name, columns });
  if (options.includes('unique'))
    table.indexes.push({ name, columns: columns.map(({ child }) => child), unique: true });
}

function column(name: string, comment: string, nullable: boolean): SqlColumn {
  const unset = { default: null, autoIncrement: false, generated: false, charset: null, collation: null };
  return { name, type: 'int', serverType: 'int', nullable, comment, ...unset };
}

/** A small lab with every kind of table and of foreign key. */
export const smallLab: Sketch[] = [
  { id: 'lab.user', key: ['user_id # login name'], comment: 'people who run experiments' },
  { id: 'lab.#rig', key: ['rig_id'], rest: ['notes'] },
  {
    id: 'colony.subject',
    key: ['subject_id'],
    rest: ['-> lab.user as owner nullable', 'birth_date', 'notes'],
  },
  { id: 'colony.death', key: ['-> colony.subject'], rest: ['death_date'] },
  { id: 'colony.session', key: ['-> colony.subject', 'session_id'], rest: ['-> lab.#rig'] },
  { id: 'my_ephys._recording', key: ['-> colony.session'], rest: ['sampling_rate # in hertz'] },
  { id: 'my_ephys.__spike_sorting', key: ['-> my_ephys._recording'] },
  { id: 'my_ephys.__spike_sorting__unit', key: ['-> my_ephys.__spike_sorting', 'unit_id'] },
  {
    id: 'my_ephys.__pair',
    key: ['-> my_ephys.__spike_sorting__unit as pre', '-> my_ephys.__spike_sorting__unit as post'],
  },
  { id: 'my_ephys.session', key: ['-> colony.session'], rest: ['-> lab.user unique'] },
];
