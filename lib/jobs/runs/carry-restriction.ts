import type { Has, Restriction } from '@/lib/query/restriction/tree';
import type { Renaming } from '../lineage';

/** True or false where nothing of the restriction is left. */
type Carried = Restriction | boolean;

function combine(kind: 'and' | 'or', parts: Carried[]): Carried {
  const decisive = kind === 'or';
  if (parts.includes(decisive)) return decisive;
  const items = parts.filter((part) => typeof part !== 'boolean');
  return items.length > 1 ? { kind, items } : (items[0] ?? !decisive);
}

/**
 * A restriction of one table's keys, for a table above or below it. What cannot be said there is taken as met,
 * so the result may hold more keys than are needed, but never fewer. Null is no restriction.
 */
export function carryRestriction(
  tree: Restriction,
  routes: readonly Renaming[],
  carryHas: (has: Has, renaming: Renaming) => Restriction | null,
): Restriction | null {
  function carry(node: Restriction, renaming: Renaming, met: boolean): Carried {
    switch (node.kind) {
      case 'and':
      case 'or':
        return combine(
          node.kind,
          node.items.map((item) => carry(item, renaming, met)),
        );
      case 'not': {
        const item = carry(node.item, renaming, !met);
        return typeof item === 'boolean' ? !item : { kind: 'not', item };
      }
      case 'has':
        return carryHas(node, renaming) ?? met;
      default: {
        const attribute = renaming[node.operand.attribute];
        return attribute ? { ...node, operand: { ...node.operand, attribute } } : met;
      }
    }
  }
  const each = routes.map((renaming) => carry(tree, renaming, true));
  const carried = combine('or', [...new Map(each.map((one) => [JSON.stringify(one), one])).values()]);
  return carried === true ? null : carried || { kind: 'or', items: [] };
}
