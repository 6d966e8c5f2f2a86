'use client';

import { queryOptions, useQuery, useQueryClient } from '@tanstack/react-query';
import { api } from '@/components/api/client';
import { useCatalog } from '@/components/api/use-catalog';
import { getAttribute } from '@/lib/catalog/lookup';
import type { Table } from '@/lib/catalog/types';
import { defaultValue } from '@/lib/curation/insert/new-row';
import { tableLink } from '@/lib/links';
import { printSort } from '@/lib/query/parameters';
import { keyRestriction } from '@/lib/query/restriction/build';
import type { RowsResponse } from '@/lib/query/types';
import { faultOf, textIn, type Draft } from './draft';
import { countingAttribute } from './fields';

/** The number after the highest among the rows that share the rest of the key. It stands for a blank field. */
export function useNextNumber(table: Table, draft: Draft) {
  const client = useQueryClient();
  const name = countingAttribute(useCatalog(), table)?.name;
  const within = table.primaryKey.slice(0, -1).flatMap((other) => {
    const attribute = getAttribute(table, other);
    const value = textIn(draft, other) ?? defaultValue(attribute);
    return value === undefined || faultOf(attribute, String(value)) ? [] : [[other, value] as const];
  });
  const enabled = name !== undefined && table.can.select && within.length === table.primaryKey.length - 1;
  const where = keyRestriction(Object.fromEntries(within));
  const options = queryOptions({
    queryKey: ['data', 'next-number', table.id, name, where],
    async queryFn({ signal }) {
      const query = { where, sort: printSort([{ attribute: name!, descending: true }]), limit: 1 };
      const { rows } = await api<RowsResponse>(tableLink(table, 'rows'), { query, signal });
      return String(BigInt(String(rows[0]?.[name!] ?? 0)) + 1n);
    },
    staleTime: 0,
    refetchOnWindowFocus: false,
  });
  const { data, isFetching } = useQuery({ ...options, enabled });
  const shown = enabled && !isFetching ? data : undefined;

  return {
    blanks: new Map(name !== undefined && shown ? [[name, `${shown} (the next number)`]] : []),
    /** The draft with the number filled in, waiting for it if need be. */
    async complete(): Promise<Draft> {
      if (!enabled || textIn(draft, name) !== undefined) return draft;
      return { ...draft, [name]: shown ?? (await client.fetchQuery(options)) };
    },
  };
}
