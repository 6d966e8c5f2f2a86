import type { Attribute } from '@/lib/catalog/types';

/** What a blank field stands for; undefined when it has to be filled in. */
export function blankMeaning(attribute: Attribute): string | undefined {
  if (attribute.autoIncrement) return 'Numbered by the database';
  if (!attribute.default) return attribute.nullable ? 'NULL' : undefined;
  if (attribute.default.kind === 'now') return 'Default: the time of saving';
  const { text } = attribute.default;
  if (attribute.type.kind === 'boolean') return `Default: ${!/^(0|false)$/i.test(text)}`;
  return `Default: ${text === '' ? 'empty text' : text}`;
}

const formats: Partial<Record<Attribute['type']['kind'], string>> = {
  date: 'YYYY-MM-DD',
  time: 'HH:MM:SS',
  datetime: 'YYYY-MM-DD HH:MM:SS',
  year: 'YYYY',
  binary: '0x1f2e',
};

export function placeholderOf(attribute: Attribute, blank: string | undefined): string {
  const format = formats[attribute.type.kind];
  return blank && format ? `${blank} (${format})` : (blank ?? format ?? '');
}

/** By the clock on the wall: the database stores no time zone. */
export function localNow(kind: 'date' | 'time' | 'datetime'): string {
  const now = new Date();
  const text = new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString();
  const [date, time] = [text.slice(0, 10), text.slice(11, 19)];
  return { date, time, datetime: `${date} ${time}` }[kind];
}

/** `crypto.randomUUID` is missing on a page served over plain HTTP. */
export function randomUuid(): string {
  return 'xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx'.replace(/[xy]/g, (place) => {
    const digit = crypto.getRandomValues(new Uint8Array(1))[0]! % 16;
    return (place === 'x' ? digit : 8 + (digit % 4)).toString(16);
  });
}
