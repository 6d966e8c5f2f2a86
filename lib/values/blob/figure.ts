import { AppError } from '@/lib/errors';
import { formatBytes } from '@/lib/format';
import { simplified } from './access';
import { plainJson } from './plain-json';
import { keyText } from './text';
import type { Value } from './types';

const maxBytes = 32 * 2 ** 20;

/** Plotly's `to_plotly_json()` or `to_dict()`, or the text of its `to_json()`. */
export function isFigure(given: Value): boolean {
  const value = simplified(given);
  if (value.kind === 'str')
    return /^\s*\{\s*"(data|layout)"\s*:/.test(value.value) && isFigureText(value.value);
  if (value.kind !== 'dict') return false;
  const field = (name: string) => value.entries.find(([key]) => keyText(key) === name)?.[1];
  const data = field('data');
  const traces = data?.kind === 'list' || data?.kind === 'tuple' ? data.items : null;
  return (
    field('layout')?.kind === 'dict' && !!traces?.length && traces.every((trace) => trace.kind === 'dict')
  );
}

function isFigureText(text: string): boolean {
  try {
    const { data, layout } = JSON.parse(text) as { data?: unknown; layout?: unknown };
    return Array.isArray(data) && typeof layout === 'object';
  } catch {
    return false;
  }
}

export function figureJson(given: Value): string {
  if (!isFigure(given)) throw new AppError('unsupported', 'This is not a Plotly figure.');
  const value = simplified(given);
  let json = '';
  for (const piece of value.kind === 'str' ? [value.value] : plainJson(value)) {
    json += piece;
    if (json.length > maxBytes)
      throw new AppError('too_large', `A figure over ${formatBytes(maxBytes)} is not drawn.`);
  }
  return json;
}
