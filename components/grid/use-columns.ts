import { useMemo } from 'react';
import { toast } from 'sonner';
import { useCatalogIfLoaded } from '@/components/api/use-catalog';
import type { TableQuery } from '@/components/query/use-table-query';
import { fromGroup, termsOf } from '@/components/restriction/draft';
import { findAttribute } from '@/lib/catalog/lookup';
import type { Attribute } from '@/lib/catalog/types';
import { isAppError } from '@/lib/errors';
import { withAddedColumns } from '@/lib/query/added-columns';
import { attempt, orElse, refusalOf } from '@/lib/query/attempt';
import {
  parseAdded,
  parseColumns,
  parseSort,
  printAdded,
  printColumns,
  printSort,
} from '@/lib/query/parameters';
import { checkRestriction } from '@/lib/query/restriction/check';
import { parseRestriction } from '@/lib/query/restriction/parse';
import { printRestriction } from '@/lib/query/restriction/print';
import type { GridColumn } from './grid-table';

/** Which columns are shown, in what order and under what names. It is all in the address, so export and code follow. */
export function useColumns({ table, extended, parameters, change }: TableQuery) {
  const catalog = useCatalogIfLoaded();
  const { all, shown, unknown } = useMemo(() => {
    const added = orElse(() => parseAdded(parameters.add), []);
    const columnOf = (attribute: Attribute, label = attribute.name): GridColumn => {
      const own = added.find(({ name }) => name === attribute.name);
      const source = own && printAdded([{ ...own, name: 'x' }]).slice('x: '.length);
      return { name: attribute.name, label, attribute, source };
    };
    const all = extended.attributes.map((attribute) => columnOf(attribute));
    const chosen = orElse(
      () => parseColumns(parameters.columns),
      [{ attribute: parameters.columns, name: '' }],
    );
    const known = [...new Map(chosen.map((column) => [column.attribute, column.name]))].flatMap(
      ([name, label]) => {
        const attribute = findAttribute(extended, name);
        return attribute ? [columnOf(attribute, label)] : [];
      },
    );
    const unknown = chosen.map(({ attribute }) => attribute).filter((name) => !findAttribute(extended, name));
    return { all, shown: known.length > 0 ? known : all, unknown };
  }, [extended, parameters.add, parameters.columns]);

  function textOf(columns: GridColumn[], whole = all): string {
    const isPlain =
      columns.length === whole.length &&
      columns.every(({ name, label }, index) => label === name && name === whole[index]?.name);
    return isPlain ? '' : printColumns(columns.map(({ name, label }) => ({ attribute: name, name: label })));
  }
  const show = (columns: GridColumn[]) => change({ columns: textOf(columns) });
  const without = (name: string, columns = shown) => columns.filter((column) => column.name !== name);

  return {
    all,
    shown,
    /** Named in the address, but not in the table. */
    unknown,
    reset: () => show(all),
    hide: (name: string) => shown.length > 1 && show(without(name)),
    reveal(column: GridColumn) {
      const earlier = all.slice(0, all.indexOf(column)).map(({ name }) => name);
      show(shown.toSpliced(shown.findLastIndex(({ name }) => earlier.includes(name)) + 1, 0, column));
    },
    move(name: string, to: number) {
      const column = shown.find((known) => known.name === name);
      if (column) show(without(name).toSpliced(Math.max(0, to), 0, column));
    },
    rename(name: string, typed: string) {
      const label = typed.trim() || name;
      if (without(name, [...shown, ...all]).some((other) => other.label === label))
        toast.error(`Another column is named ${label}.`);
      else show(shown.map((column) => (column.name === name ? { ...column, label } : column)));
    },
    /** Takes an added column away, with the conditions and the sort that use it. */
    remove(name: string) {
      if (!catalog) return;
      const add = printAdded(parseAdded(parameters.add).filter((column) => column.name !== name));
      const rest = attempt(() => withAddedColumns(catalog, table, add));
      if (isAppError(rest))
        return void toast.error(
          `${String(rest.details?.column)} is calculated from ${name}. Remove that first.`,
        );
      const terms = termsOf(orElse(() => parseRestriction(parameters.where), null));
      const items = terms.filter(
        (term) => !refusalOf(() => checkRestriction(catalog, rest, printRestriction(term))),
      );
      change({
        add,
        where:
          items.length < terms.length
            ? printRestriction(fromGroup({ kind: 'and', items }))
            : parameters.where,
        sort: printSort(
          orElse(() => parseSort(parameters.sort), []).filter(({ attribute }) => attribute !== name),
        ),
        columns: textOf(without(name), without(name, all)),
      });
    },
  };
}

export type Columns = ReturnType<typeof useColumns>;
