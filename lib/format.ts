// One locale, so that the server and the browser print the same text.
const counts = new Intl.NumberFormat('en-US');
const compactCounts = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 2 });
const shortNumbers = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 3 });

/** For counts only: ids are never grouped. */
export function formatCount(count: number): string {
  return counts.format(count);
}

/** `~1.2M` */
export function formatEstimate(count: number): string {
  return `~${compactCounts.format(count)}`;
}

/** `1 row`, `2,500 rows` */
export function plural(count: number, one: string, many = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}

export function formatBytes(bytes: number): string {
  const units = ['B', 'KB', 'MB', 'GB', 'TB'];
  const power = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), units.length - 1);
  return `${power === 0 ? bytes : shortNumbers.format(bytes / 1024 ** power)} ${units[power]}`;
}

export function formatDuration(seconds: number): string {
  if (seconds < 10) return `${+seconds.toFixed(1)} s`;
  if (seconds < 90) return `${Math.round(seconds)} s`;
  const minutes = Math.round(seconds / 60);
  if (minutes < 60) return `${minutes} min`;
  if (minutes < 48 * 60) return `${Math.floor(minutes / 60)} h${minutes % 60 ? ` ${minutes % 60} min` : ''}`;
  return `${Math.round(minutes / 1440)} days`;
}
