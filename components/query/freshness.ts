import type { Table } from '@/lib/catalog/types';

const smallTableRows = 200_000;

/** Small enough that a query which reads all of it can be run without being asked for. */
export function isSmall(table: Table): boolean {
  return table.rowEstimate !== null && table.rowEstimate < smallTableRows;
}

export function freshness(table: Table): { staleTime: number; refetchOnWindowFocus: boolean } {
  return { staleTime: 5000, refetchOnWindowFocus: isSmall(table) };
}
