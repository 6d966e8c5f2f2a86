'use client';

import { useMemo } from 'react';
import { RestrictionBar } from '@/components/restriction/restriction-bar';
import type { Table } from '@/lib/catalog/types';

/** Offers only the key, since a key that waits has no other value yet. */
export function KeyRestrictionBar({
  table,
  where,
  onChange,
}: {
  table: Table;
  where: string;
  onChange: (where: string) => void;
}) {
  const keysOnly = useMemo(
    () => ({ ...table, attributes: table.attributes.filter(({ inKey }) => inKey) }),
    [table],
  );
  return <RestrictionBar table={keysOnly} where={where} onChange={onChange} />;
}
