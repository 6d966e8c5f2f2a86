'use client';

import { parseAsArrayOf, parseAsFloat, parseAsInteger, parseAsString, useQueryStates } from 'nuqs';

const text = parseAsString.withDefault('');
const integers = parseAsArrayOf(parseAsInteger);

/** How one part is shown. None of it carries over to another part. */
const look = {
  view: text,
  part: text,
  axes: integers,
  at: integers,
  first: parseAsInteger.withDefault(0),
  x: text,
  xPath: text,
  from: parseAsFloat,
  to: parseAsFloat,
  rows: integers,
  columns: integers,
  low: parseAsFloat,
  high: parseAsFloat,
  scale: text,
};

const parsers = {
  attribute: text,
  key: parseAsString,
  where: parseAsString,
  keys: text,
  /** Which two of them Differences compares. */
  pair: integers,
  file: text,
  path: text,
  ...look,
};

export const freshLook = Object.fromEntries(Object.keys(look).map((name) => [name, null]));

/** The viewer's state, all of it in the URL. */
export function useViewerState() {
  const [state, set] = useQueryStates(parsers);
  const go = (target: { attribute?: string; file?: string; path?: string }) =>
    void set({ ...freshLook, path: null, ...target }, { history: 'push' });
  return { state, set: (changes: Parameters<typeof set>[0]) => void set(changes), go };
}
