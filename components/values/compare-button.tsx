'use client';

import { GitCompareArrows } from 'lucide-react';
import { Button } from '@/components/ui/button';
import { Link } from '@/components/ui/link';
import { Menu, MenuContent, MenuItem, MenuLabel, MenuTrigger } from '@/components/ui/menu';
import type { Attribute, Table } from '@/lib/catalog/types';
import type { RowKey } from '@/lib/values/types';
import { compareLink, maxCompared } from './links';

/** The attributes that may hold a value to plot or compare, as against a file. */
export function valueAttributes(table: Table): Attribute[] {
  return table.attributes.filter(
    ({ type }) => type.kind === 'blob' && ['serialized', 'undecided', 'npy', 'custom'].includes(type.content),
  );
}

/** For selected rows. Shows nothing unless there are two or more, and a blob to compare. */
export function CompareButton({ table, rowKeys }: { table: Table; rowKeys: RowKey[] }) {
  const attributes = valueAttributes(table);
  if (!attributes.length || rowKeys.length < 2) return null;
  const tooMany = rowKeys.length > maxCompared;
  return (
    <Menu>
      <MenuTrigger asChild>
        <Button size="sm">
          <GitCompareArrows /> Compare
        </Button>
      </MenuTrigger>
      <MenuContent>
        <MenuLabel>
          {tooMany ? `Select up to ${maxCompared} rows to compare` : 'Attribute to compare'}
        </MenuLabel>
        {attributes.map(({ name }) => (
          <MenuItem key={name} disabled={tooMany} asChild={!tooMany} className="font-mono text-xs">
            {tooMany ? name : <Link href={compareLink(table, name, rowKeys)}>{name}</Link>}
          </MenuItem>
        ))}
      </MenuContent>
    </Menu>
  );
}
