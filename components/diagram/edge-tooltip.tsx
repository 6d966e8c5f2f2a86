import { createPortal } from 'react-dom';
import { useCatalog } from '@/components/api/use-catalog';
import { qualifiedName } from '@/lib/catalog/lookup';
import type { ForeignKey } from '@/lib/catalog/types';
import type { PlacedEdge } from '@/lib/diagram/drawing';
import { referenceInWords } from '@/lib/diagram/notation';
import { plural } from '@/lib/format';

export interface EdgeHover {
  edge: PlacedEdge;
  x: number;
  y: number;
}

const keysListed = 6;
const room = { width: 340, height: 220 };

export function EdgeTooltip({ edge, x, y }: EdgeHover) {
  const { tables } = useCatalog();
  const ends = (key: ForeignKey): string =>
    [key.parent, key.child].map((id) => (tables[id] ? qualifiedName(tables[id]) : id)).join(' → ');
  const className = (id: string): string => tables[id]?.className ?? id;
  const [key] = edge.keys;
  if (!key) return null;

  const place = {
    ...(x + room.width < innerWidth ? { left: x + 14 } : { right: Math.max(8, innerWidth - x + 14) }),
    ...(y + room.height < innerHeight ? { top: y + 14 } : { bottom: innerHeight - y + 14 }),
  };
  return createPortal(
    <div
      role="tooltip"
      style={place}
      className="pointer-events-none fixed z-50 max-w-80 space-y-1.5 rounded-lg border border-line bg-surface px-3 py-2 text-xs wrap-anywhere text-ink shadow-float"
    >
      {edge.kind === 'key' ? (
        <>
          <p className="font-semibold">{ends(key)}</p>
          <p className="text-muted">{referenceInWords(key, className(key.parent), className(key.child))}</p>
          <ul className="font-mono">
            {key.attributes.map(({ child, parent }) => (
              <li key={child} className={child === parent ? undefined : 'text-warning'}>
                {child === parent ? child : `${child} ← ${parent}`}
              </li>
            ))}
          </ul>
        </>
      ) : (
        <>
          <p className="font-semibold">{plural(edge.keys.length, 'foreign key')}</p>
          <ul className="text-muted">
            {edge.keys.slice(0, keysListed).map((one) => (
              <li key={`${one.child} ${one.name}`}>{ends(one)}</li>
            ))}
            {edge.keys.length > keysListed && <li>and {edge.keys.length - keysListed} more</li>}
          </ul>
        </>
      )}
    </div>,
    document.body,
  );
}
