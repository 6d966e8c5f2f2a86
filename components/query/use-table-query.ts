import { parseAsString, useQueryStates } from 'nuqs';
import { useMemo } from 'react';
import { useCatalogIfLoaded } from '@/components/api/use-catalog';
import { useRowContext } from '@/components/row/use-row-context';
import { allOf } from '@/lib/query/restriction/build';
import { basisOf, type Basis } from './basis';

const text = parseAsString.withDefault('');
const parameters = {
  where: text,
  add: text,
  sort: text,
  columns: text,
  by: text,
  measures: text,
  chart: text,
};

/** All that the address of a table's Rows and Summary pages holds. */
export type PageParameters = Record<keyof typeof parameters, string>;

export interface TableQuery extends Basis {
  parameters: PageParameters;
  /** The restriction and the context together: what decides the rows on the screen. */
  where: string;
  /** Each change is a step that Back undoes. */
  change: (changes: Partial<PageParameters>) => void;
  restrictBy: (where: string) => void;
}

export function useTableQuery(sent: Basis): TableQuery {
  const [values, setValues] = useQueryStates(parameters, { history: 'push' });
  const catalog = useCatalogIfLoaded();
  const { row } = useRowContext();
  const basis = useMemo(() => {
    const table = catalog?.tables[sent.table.id];
    return catalog && table && row !== undefined ? basisOf(catalog, table, values.add, row) : sent;
  }, [catalog, row, sent, values.add]);
  const where = useMemo(() => allOf(basis.contextWhere, values.where), [basis.contextWhere, values.where]);

  return {
    ...basis,
    parameters: values,
    where,
    change: (changes) => void setValues(changes),
    restrictBy: (more) => void setValues({ where: allOf(values.where, more) }),
  };
}

/** For a link or a saved view, which must show the same rows to someone without this context. */
export function standaloneParameters({ parameters, where }: TableQuery): PageParameters {
  return { ...parameters, where };
}
