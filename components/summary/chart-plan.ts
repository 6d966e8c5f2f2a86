import type { Attribute } from '@/lib/catalog/types';
import { isContinuous } from './chart-axis';

export type ChartKind = 'bar' | 'line' | 'scatter';

export interface ChartPlan {
  x: Attribute;
  y: Attribute;
  /** Each combination of these gets a colour. */
  series: Attribute[];
}

/** Null is the table alone. */
export function chartKindOf(parameter: string | undefined): ChartKind | null {
  if (parameter === 'none') return null;
  return parameter === 'line' || parameter === 'scatter' ? parameter : 'bar';
}

/**
 * One chart for each measure, over the first group and coloured by the others. A scatter chart sets the first
 * measure against the rest where there are several, and otherwise two numeric groups against each other.
 */
export function chartPlans(kind: ChartKind, by: Attribute[], measures: Attribute[]): ChartPlan[] {
  const [first, ...series] = by;
  const drawable = measures.filter(isContinuous);
  if (!first) return [];
  if (kind === 'scatter') {
    const [x, ...ys] = drawable;
    if (x && ys.length > 0) return ys.map((y) => ({ x, y, series }));
    const [second, ...rest] = series;
    if (second && isContinuous(first) && isContinuous(second)) return [{ x: first, y: second, series: rest }];
  }
  return drawable.map((y) => ({ x: first, y, series }));
}
