import type { ReactNode } from 'react';
import { Badge } from '@/components/ui/badge';
import { childKeys, parentKeys } from '@/lib/catalog/lookup';
import type { Catalog, Table } from '@/lib/catalog/types';
import { referenceInWords, renamedAttributes } from '@/lib/diagram/notation';

interface RelativesProps {
  catalog: Catalog;
  table: Table;
  side: 'parents' | 'children';
  /** Its name, as a link or a button. */
  nameOf: (relative: Table) => ReactNode;
}

/** A table's parents or children, one line for each foreign key, with all that its edge shows. */
export function Relatives({ catalog, table, side, nameOf }: RelativesProps) {
  const keys = (side === 'parents' ? parentKeys : childKeys)(catalog, table.id);
  if (keys.length === 0) return <p className="text-muted">None</p>;
  return (
    <ul aria-label={side === 'parents' ? 'Parents' : 'Children'}>
      {keys.map((key) => {
        const [parent, child] = [catalog.tables[key.parent], catalog.tables[key.child]];
        const relative = side === 'parents' ? parent : child;
        return (
          <li key={`${key.child} ${key.name}`} className="flex min-h-7 flex-wrap items-center gap-x-1.5">
            {relative ? (
              nameOf(relative)
            ) : (
              <span className="text-muted">{key.parent} (not visible to this account)</span>
            )}
            {renamedAttributes(key).map((pair) => (
              <Badge key={pair.child} tone="warning">
                {pair.child} ← {pair.parent}
              </Badge>
            ))}
            <span
              className="ml-auto text-xs text-muted"
              title={referenceInWords(key, parent?.className ?? key.parent, child?.className ?? key.child)}
            >
              {key.nullable && 'nullable '}
              {key.unique && 'unique '}
              {!key.primary ? 'reference' : key.multi ? 'one to many' : 'one to one'}
            </span>
          </li>
        );
      })}
    </ul>
  );
}
