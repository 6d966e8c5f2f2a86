import type { Value } from '@/lib/values/types';
import type { ResultColumn } from './source';

/** Stored JSON goes in as it is, since parsing it would round its numbers. */
function embedded(value: Value): string {
  if (typeof value !== 'string') return JSON.stringify(value);
  try {
    JSON.parse(value);
    return value.replace(/[\r\n]/g, ' ');
  } catch {
    // On MariaDB the column is text, and its check may have been dropped.
    return JSON.stringify(value);
  }
}

/** Writes the values of a row, in the order of `columns`, as one line of JSON. */
export function rowWriter(columns: ResultColumn[], embedJson: boolean): (values: Value[]) => string {
  const fields = columns.map(({ name, attribute }, index) => ({
    label: `${index > 0 ? ',' : ''}${JSON.stringify(name)}:`,
    write: embedJson && attribute.type.kind === 'json' ? embedded : (value: Value) => JSON.stringify(value),
  }));
  return (values) =>
    `${fields.reduce((text, { label, write }, at) => text + label + write(values[at] ?? null), '{')}}`;
}
