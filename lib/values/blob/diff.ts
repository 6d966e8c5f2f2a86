import { formatCount } from '@/lib/format';
import { sequenceOf, simplified } from './access';
import { scalarReader } from './elements';
import { asBuffer } from './format';
import { asNumbers } from './numbers';
import { pathBelow } from './path';
import { countOf, longAxes, sameShape, storageIndexer } from './shape';
import { entriesOf } from './sparse';
import { inlineText, scalarOf, scalarText, typeText } from './text';
import { childrenOf, indexLabel, type Children } from './tree';
import type { NumericArray, Scalar, Value } from './types';
import type { Differences } from './views';

const maxDifferences = 500;

/** By value, so that MATLAB's 3.0 equals Python's 3, and NaN equals NaN. */
function sameScalar(a: Scalar, b: Scalar): boolean {
  if ((a.kind === 'int' || a.kind === 'float') && (b.kind === 'int' || b.kind === 'float')) {
    // Ordering compares a bigint with a number exactly.
    return (a.value <= b.value && a.value >= b.value) || (Number.isNaN(a.value) && Number.isNaN(b.value));
  }
  if (a.kind === 'bytes' && b.kind === 'bytes') return asBuffer(a.value).equals(b.value);
  return a.kind === b.kind && scalarText(a) === scalarText(b);
}

const squeezed = (shape: number[]) => (countOf(shape) ? longAxes(shape).map((axis) => shape[axis]!) : [0]);

function numbersNote(a: NumericArray, b: NumericArray): string | null {
  if (!sameShape(squeezed(a.shape), squeezed(b.shape))) return `${typeText(a)} and ${typeText(b)}`;
  const [left, right] = [a, b].map((array) => {
    const [read, index] = [scalarReader(array), storageIndexer(array.shape, array.order)];
    return (position: number) => read(index(position));
  });
  const count = countOf(a.shape);
  let [differing, first] = [0, -1];
  for (let position = 0; position < count; position++) {
    if (!sameScalar(left!(position), right!(position)) && !differing++) first = position;
  }
  if (!differing) return null;
  const pair = `${scalarText(left!(first))} and ${scalarText(right!(first))}`;
  const where = indexLabel(a.shape, first);
  return `${formatCount(differing)} of ${formatCount(count)} differ, the first at ${where}: ${pair}`;
}

function byStep(children: Children, asSet: boolean): Map<string, Value> {
  const all = Array.from({ length: children.count }, (_, position) => children.at(position));
  return new Map(all.map(({ step, value }) => [asSet ? inlineText(value, 10_000) : step, value]));
}

/** Where two values differ in content. How each is stored (dict or struct, list or array, dtype) is left aside. */
export function differencesOf(leftRoot: Value, rightRoot: Value, rootPath = ''): Differences {
  const result: Differences = { differences: [], same: 0, cut: false };

  function report(path: string, left: Value | undefined, right: Value | undefined, note?: string): void {
    const [a, b] = [left, right].map((value) => (value ? inlineText(value, 200) : null));
    if (left && right && a === b && !note) {
      note =
        typeText(left) === typeText(right)
          ? 'They differ further on'
          : `${typeText(left)} and ${typeText(right)}`;
    }
    if (result.differences.length === maxDifferences) result.cut = true;
    else result.differences.push({ path, left: a ?? null, right: b ?? null, note });
  }

  function compare(path: string, left: Value | undefined, right: Value | undefined): void {
    if (!left || !right) return report(path, left, right);
    const [a, b] = [simplified(left), simplified(right)];
    const [one, other] = [scalarOf(a), scalarOf(b)];
    if (one && other) return sameScalar(one.scalar, other.scalar) ? void result.same++ : report(path, a, b);

    const [x, y] = [asNumbers(a), asNumbers(b)];
    if (x && y) {
      const note = numbersNote(x, y);
      return note ? report(path, a, b, note) : void result.same++;
    }
    if (a.kind === 'sparse' && b.kind === 'sparse' && sameShape(a.shape, b.shape)) {
      return compare(path, entriesOf(a), entriesOf(b));
    }
    const [these, those] = [itemsOf(a), itemsOf(b)];
    const layouts = [a, b].map((value) => squeezed(sequenceOf(value)?.shape ?? []));
    const aligned = layouts.every((shape) => shape.length < 2) || sameShape(layouts[0]!, layouts[1]!);
    if (one || other || !these || !those || !aligned || (a.kind === 'dict') !== (b.kind === 'dict')) {
      return report(path, a, b);
    }
    const asSet = a.kind === 'set' && b.kind === 'set';
    const [lefts, rights] = [byStep(these, asSet), byStep(those, asSet)];
    if (!lefts.size && !rights.size) result.same++;
    for (const step of new Set([...lefts.keys(), ...rights.keys()])) {
      if (!result.cut) compare(pathBelow(path, step), lefts.get(step), rights.get(step));
    }
  }

  compare(rootPath, leftRoot, rightRoot);
  return result;
}

/** A short vector counts as a list, since MATLAB writes the one where Python may write the other. */
function itemsOf(value: Value): Children | null {
  if (value.kind !== 'array') return childrenOf(value);
  const { shape, at } = sequenceOf(value)!;
  if (countOf(shape) > 1000) return null;
  return {
    count: countOf(shape),
    at: (position) => ({ step: String(position), label: '', value: at(position) }),
  };
}
