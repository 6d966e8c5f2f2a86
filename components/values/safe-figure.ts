type Json = Record<string, unknown>;

/** The kinds of trace in the bundle of Plotly that is shipped. */
const drawable = new Set(
  'bar box contour heatmap histogram histogram2d histogram2dcontour image pie scatter scatterternary violin'.split(
    ' ',
  ),
);

export interface SafeFigure {
  data: Json[];
  layout: Json;
  /** Kinds of trace that were left out. */
  undrawn: string[];
}

/** A stored figure without links or outside pictures, and without its `config`, which may name a server. */
export function safeFigure(figure: { data: unknown[]; layout: unknown }): SafeFigure {
  const traces = figure.data
    .filter((trace) => typeof trace === 'object' && trace !== null)
    .map((trace) => cleaned(trace) as Json)
    .map((trace) => ({
      ...trace,
      type: String(trace.type ?? 'scatter').replace(/^(scatter|heatmap)gl$/, '$1'),
    }));
  return {
    data: traces.filter(({ type }) => drawable.has(type)),
    layout: (cleaned(figure.layout) ?? {}) as Json,
    undrawn: [...new Set(traces.map(({ type }) => type).filter((type) => !drawable.has(type)))],
  };
}

const notNumbers = new Set(['NaN', 'Infinity', '-Infinity']);
const embeddedPicture = /^data:image\/(png|jpeg|gif|webp);base64,/;

function cleaned(value: unknown): unknown {
  // Plotly draws <a> as a link. With a joiner after the bracket, it is only text.
  if (typeof value === 'string')
    return notNumbers.has(value) ? null : value.replace(/<(?=\/?a\b)/gi, '<\u2060');
  if (Array.isArray(value)) return value.map(cleaned);
  if (typeof value !== 'object' || value === null) return value;
  const kept = Object.entries(value).filter(
    ([name, item]) =>
      !['__proto__', 'constructor', 'prototype'].includes(name) &&
      (name !== 'source' || (typeof item === 'string' && embeddedPicture.test(item))),
  );
  return Object.fromEntries(kept.map(([name, item]) => [name, cleaned(item)]));
}
