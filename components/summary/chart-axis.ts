import { scaleBand, scaleLinear, scaleUtc } from 'd3-scale';
import type { Attribute } from '@/lib/catalog/types';
import { isCalendar, isNumeric } from '@/lib/query/ordering-rules';
import { formatValue } from '@/lib/values/format';
import type { Value } from '@/lib/values/types';

export interface Axis {
  /** Undefined for a value with no place on it, such as NULL among numbers. */
  place: (value: Value) => number | undefined;
  ticks: { at: number; label: string }[];
  /** The room of one category; zero on a continuous axis. */
  band: number;
}

type Span = [from: number, to: number];

export function isContinuous(attribute: Attribute): boolean {
  return (isNumeric(attribute) && attribute.type.kind !== 'boolean') || isCalendar(attribute);
}

export function categoryLabel(value: Value): string {
  return value === null ? 'NULL' : value === '' ? '(empty)' : formatValue(value);
}

/** Times are read as UTC, which has no gaps, so that the browser's zone never moves them. */
export function magnitude(attribute: Attribute, value: Value): number | undefined {
  if (value === null || typeof value === 'object') return undefined;
  const [day, time = '00:00:00'] = String(value).split(' ');
  const number = isCalendar(attribute) ? Date.parse(`${day}T${time.slice(0, 12)}Z`) : Number(value);
  return Number.isFinite(number) ? number : undefined;
}

export function categoryAxis(values: Value[], span: Span, roomPerLabel: number): Axis {
  const labels = new Map(values.map((value) => [JSON.stringify(value), categoryLabel(value)]));
  const scale = scaleBand([...labels.keys()], span);
  const band = scale.bandwidth();
  const every = Math.ceil(roomPerLabel / band);
  const centre = (id: string) => (scale(id) ?? 0) + band / 2;
  return {
    band,
    place: (value) => centre(JSON.stringify(value)),
    ticks: [...labels]
      .filter((_, index) => index % every === 0)
      .map(([id, label]) => ({ at: centre(id), label })),
  };
}

function timeLabel(time: Date, step: number): string {
  const text = time.toISOString().replace('T', ' ');
  if (step >= 86_400_000) return text.slice(0, 10);
  return step >= 60_000 ? text.slice(5, 16) : text.slice(11, step >= 1000 ? 19 : 23);
}

export function continuousAxis(
  attribute: Attribute,
  values: Value[],
  span: Span,
  { fromZero, tickCount }: { fromZero: boolean; tickCount: number },
): Axis {
  const numbers = values.flatMap((value) => magnitude(attribute, value) ?? []);
  if (fromZero || numbers.length === 0) numbers.push(0);
  let domain = [Math.min(...numbers), Math.max(...numbers)] as Span;
  if (domain[0] === domain[1]) {
    const margin = isCalendar(attribute) ? 86_400_000 : 1;
    domain = [domain[0] - (fromZero ? 0 : margin), domain[1] + margin];
  }
  const placeOn = (scale: (number: number) => number) => (value: Value) => {
    const number = magnitude(attribute, value);
    return number === undefined ? undefined : scale(number);
  };

  if (isCalendar(attribute)) {
    const scale = scaleUtc(domain, span);
    const all = scale.ticks(tickCount);
    const times = attribute.type.kind === 'date' ? all.filter((time) => +time % 86_400_000 === 0) : all;
    const step = times[0] && times[1] ? +times[1] - +times[0] : Infinity;
    const ticks = times.map((time) => ({ at: scale(time), label: timeLabel(time, step) }));
    return { band: 0, place: placeOn(scale), ticks };
  }
  const scale = scaleLinear(domain, span).nice(tickCount);
  const whole = attribute.type.kind === 'integer' || attribute.type.kind === 'year';
  const largest = Math.max(...domain.map(Math.abs));
  const label = scale.tickFormat(tickCount, largest >= 1e6 ? '~s' : '~f');
  const ticks = scale.ticks(tickCount).filter((tick) => !whole || Number.isInteger(tick));
  return {
    band: 0,
    place: placeOn(scale),
    ticks: ticks.map((tick) => ({ at: scale(tick), label: label(tick) })),
  };
}
