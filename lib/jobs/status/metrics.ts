import type { Progress, TableProgress } from '../types';

const gauges: [name: string, help: string, read: (table: TableProgress) => number | null][] = [
  ['keys', 'Keys in the key source.', (table) => table.total],
  ['keys_done', 'Keys that have a row.', (table) => table.done],
  ['keys_remaining', 'Keys that have no row.', (table) => table.remaining],
  ['jobs_reserved', 'Reserved jobs.', (table) => table.reserved],
  ['jobs_abandoned', 'Reserved jobs whose connection is gone.', (table) => table.abandoned],
  ['jobs_failed', 'Jobs that ended in an error.', (table) => table.errors],
  ['jobs_ignored', 'Ignored jobs.', (table) => table.ignored],
  [
    'key_source_assumed',
    '1 if the default key source is assumed.',
    (table) => Number(table.assumed !== null),
  ],
  ['table_counted', '1 if the last count succeeded.', (table) => Number(table.state === 'counted')],
];

const label = (text: string): string => `"${text.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`;

/** Prometheus's text format. A count that is not known has no sample. */
export function formatMetrics({ tables }: Progress): string {
  const lines = gauges.flatMap(([name, help, read]) => [
    `# HELP pipedeck_${name} ${help}`,
    `# TYPE pipedeck_${name} gauge`,
    ...tables.flatMap((table) => {
      const value = read(table);
      return value === null
        ? []
        : `pipedeck_${name}{schema=${label(table.schema)},table=${label(table.className)}} ${value}`;
    }),
  ]);
  return `${lines.join('\n')}\n`;
}
