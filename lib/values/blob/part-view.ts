import { simplified } from './access';
import { fitsCsv } from './csv';
import { areEvents } from './events';
import { isFigure } from './figure';
import { fitsNpy } from './npy-writer';
import { asNumbers } from './numbers';
import { pathBelow, stepsOf } from './path';
import { colourAxisOf } from './plane';
import { countOf, longAxes } from './shape';
import { statisticsOf } from './statistics';
import { tableOf } from './table';
import { inlineText, scalarOf, scalarText, typeText } from './text';
import { childrenOf, namesOf, resolvePath } from './tree';
import type { Value } from './types';
import type { PartView, TreeNode } from './views';

export const childrenAtOnce = 100;
const maxText = 2 ** 18;

/** A page of a value's children. Small branches come along, up to a budget, so that they open at once. */
function nodesOf(value: Value, path: string, first: number, budget: { nodes: number }): TreeNode[] {
  const children = childrenOf(value)!;
  const length = Math.max(0, Math.min(childrenAtOnce, children.count - first));
  budget.nodes -= length;
  return Array.from({ length }, (_, step) => {
    const child = children.at(first + step);
    const text = inlineText(child.value);
    const numeric = asNumbers(child.value) !== null;
    const childCount = numeric ? 0 : (childrenOf(child.value)?.count ?? 0);
    const childPath = pathBelow(path, child.step);
    const isDict = simplified(child.value).kind === 'dict';
    const along = isDict && childCount > 0 && childCount <= Math.min(30, budget.nodes);
    return {
      path: childPath,
      label: child.label,
      type: typeText(child.value),
      text,
      childCount,
      opens: scalarOf(child.value) ? text.includes('…') : !/^(\[\]|\{\})$/.test(text),
      children: along ? nodesOf(child.value, childPath, 0, budget) : undefined,
    };
  });
}

function vectorsBeside(root: Value, path: string, shape: number[]): string[] {
  const steps = stepsOf(path);
  if (steps.pop() === undefined) return [];
  const parent = simplified(resolvePath(root, steps));
  const names = parent.kind === 'dict' ? namesOf(parent) : (tableOf(parent)?.fields ?? []);
  const fits = (name: string) => {
    const other = asNumbers(resolvePath(parent, [name]))?.shape ?? [];
    return longAxes(other).length === 1 && shape.includes(countOf(other));
  };
  return names
    .slice(0, childrenAtOnce)
    .filter((name) => (parent.kind === 'dict' || !/^\d+$/.test(name)) && fits(name))
    .map((name) => [...steps, name].reduce(pathBelow, ''))
    .filter((other) => other !== path);
}

export function partViewOf(root: Value, path: string, first = 0): PartView {
  const value = resolvePath(root, stepsOf(path));
  const single = scalarOf(value);
  const numbers = single ? null : asNumbers(value);
  const children = childrenOf(value);
  const view: PartView = {
    type: typeText(value),
    table: !single && tableOf(value) !== null,
    figure: isFigure(value),
    formats: [
      ...(fitsNpy(value) ? ['npy' as const] : []),
      ...(fitsCsv(value) ? ['csv' as const] : []),
      'json',
    ],
  };
  if (single) {
    const { scalar, dtype } = single;
    const head = scalar.kind === 'bytes' ? { ...scalar, value: scalar.value.subarray(0, maxText) } : scalar;
    const text = scalarText(head, dtype);
    view.text = { text: text.slice(0, maxText).toWellFormed(), cut: text.length > maxText };
  }
  if (numbers && countOf(numbers.shape)) {
    const { shape, imaginary } = numbers;
    view.numbers = {
      shape,
      complex: !!imaginary,
      colourAxis: colourAxisOf(numbers),
      statistics: statisticsOf(numbers),
      events: areEvents(numbers),
      against: vectorsBeside(root, path, shape),
    };
  }
  if (children) view.tree = { count: children.count, children: nodesOf(value, path, first, { nodes: 400 }) };
  return view;
}
