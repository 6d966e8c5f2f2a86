import type { ReactElement } from 'react';
import { Picker } from '@/components/restriction/picker';
import { TierIcon } from '@/components/ui/tier-icon';
import type { Catalog, Table } from '@/lib/catalog/types';

interface TablePickerProps {
  catalog: Catalog;
  label: string;
  offers: (table: Table) => boolean;
  onPick: (table: Table) => void;
  children: ReactElement;
}

export function TablePicker({ catalog, label, offers, onPick, children }: TablePickerProps) {
  const choices = () =>
    Object.values(catalog.tables)
      .filter(offers)
      .map((table) => ({
        id: table.id,
        label: table.className,
        group: table.schema,
        icon: <TierIcon tier={table.tier} />,
        table,
      }));
  return (
    <Picker label={label} choices={choices} onPick={({ table }) => onPick(table)}>
      {children}
    </Picker>
  );
}
