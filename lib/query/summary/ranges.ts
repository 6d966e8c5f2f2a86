import type { Attribute } from '@/lib/catalog/types';
import type { Scalar } from '@/lib/values/types';
import type { Literal, Restriction } from '../restriction/tree';

const mostRanges = 24;
const [minute, hour, day] = [60, 3600, 86_400];
const clockSteps = [
  1,
  5,
  15,
  minute,
  5 * minute,
  15 * minute,
  hour,
  3 * hour,
  6 * hour,
  day,
  2 * day,
  7 * day,
];
const monthSteps = [1, 3, 6, 12, 24, 60, 120, 600, 1200, 6000];

/** From `low` up to but not including `high`; a missing end is open. */
export function rangeRestriction(attribute: string, low?: Literal, high?: Literal): Restriction {
  const bound = (operator: '>=' | '<', value?: Literal): Restriction[] =>
    value ? [{ kind: 'compare', operand: { attribute }, operator, value }] : [];
  return { kind: 'and', items: [...bound('>=', low), ...bound('<', high)] };
}

/** The multiples of `step` above `min`, up to `max`. */
function multiples(min: number, max: number, step: number): number[] {
  const first = Math.floor(min / step) + 1;
  const count = Math.min(Math.floor(max / step) - first + 1, mostRanges);
  return count > 0 ? Array.from({ length: count }, (_, index) => (first + index) * step) : [];
}

const stepFor = (steps: number[], span: number): number | undefined =>
  steps.find((step) => span / step < mostRanges - 1);

function numberEdges(min: number, max: number, whole: boolean): string[] {
  // Long identifiers may differ by less than a double can tell.
  if (!(max - min > Math.abs(max) * 1e-12)) return [];
  const power = 10 ** Math.floor(Math.log10((max - min) / mostRanges));
  const step = stepFor(
    [1, 2, 5, 10, 20].map((factor) => Math.max(factor * power, whole ? 1 : 0)),
    max - min,
  );
  if (!step) return [];
  return multiples(min, max, step).map((edge) =>
    whole ? BigInt(edge).toString() : String(Number(edge.toPrecision(15))),
  );
}

function calendarEdges(min: string, max: string, withClock: boolean): string[] {
  const secondsOf = (text: string): number =>
    Date.parse(`${`${text} 00:00:00`.slice(0, 19).replace(' ', 'T')}Z`) / 1000;
  const [start, end] = [secondsOf(min), secondsOf(max)];
  const step = stepFor(
    clockSteps.filter((one) => withClock || one >= day),
    end - start,
  );
  if (step) {
    const length = step < day ? 19 : 10;
    return multiples(start, end, step).map((edge) =>
      new Date(edge * 1000).toISOString().slice(0, length).replace('T', ' '),
    );
  }
  const monthsOf = (text: string): number => Number(text.slice(0, 4)) * 12 + Number(text.slice(5, 7)) - 1;
  const months = stepFor(monthSteps, monthsOf(max) - monthsOf(min));
  return (months ? multiples(monthsOf(min), monthsOf(max), months) : [])
    .filter((edge) => edge >= 12)
    .map(
      (edge) =>
        `${String(Math.floor(edge / 12)).padStart(4, '0')}-${String((edge % 12) + 1).padStart(2, '0')}-01`,
    );
}

function clockEdges(min: string, max: string): string[] {
  const secondsOf = (text: string): number =>
    (text.startsWith('-') ? -1 : 1) *
    text.split(':').reduce((sum, part) => sum * 60 + Math.abs(Number(part)), 0);
  const step = stepFor(clockSteps, secondsOf(max) - secondsOf(min));
  return (step ? multiples(secondsOf(min), secondsOf(max), step) : []).map((edge) => {
    const parts = [Math.abs(edge) / hour, (Math.abs(edge) / minute) % 60, Math.abs(edge) % 60];
    return (edge < 0 ? '-' : '') + parts.map((part) => String(Math.floor(part)).padStart(2, '0')).join(':');
  });
}

/** Round values that cut the span from `min` to `max` into equal ranges; none where that cannot be done. */
export function rangeEdges({ type }: Attribute, min: Scalar, max: Scalar): Literal[] {
  const literals = (kind: Literal['kind'], texts: string[]): Literal[] =>
    [...new Set(texts)].map((text) => ({ kind, text }));
  if (type.kind === 'time') return literals('string', clockEdges(String(min), String(max)));
  if (type.kind === 'date' || type.kind === 'datetime')
    return literals('string', calendarEdges(String(min), String(max), type.kind === 'datetime'));
  return literals('number', numberEdges(Number(min), Number(max), type.kind === 'integer'));
}
