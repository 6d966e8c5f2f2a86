import type { Table } from '@/lib/catalog/types';
import { everything, tableText, wordText } from './names';

// Pointing writes the same text that one could type. A step at the end always applies to all before it.

type Named = Pick<Table, 'schema' | 'className'>;

/** A table with its parents and its children. */
export function neighbourhood(table: Named): string {
  return `${tableText(table)} - 1 + (${tableText(table)} + 1)`;
}

export function lineage(table: Named): string {
  return `ancestors(${tableText(table)}) + descendants(${tableText(table)})`;
}

export function pathsBetween(a: Named, b: Named): string {
  return `paths(${tableText(a)}, ${tableText(b)})`;
}

export function inheriting(table: Named, attribute: string): string {
  return `inheriting(${tableText(table)}, ${wordText(attribute)})`;
}

export function adding(show: string, operand: string): string {
  return show.trim() === '' ? '' : `${show.trim()} + ${operand}`;
}

export function removing(show: string, operand: string): string {
  return `${show.trim() || everything} - ${operand}`;
}

/** One more level of parents (`-`) or children (`+`), counted into a last step of the same kind. */
export function growing(show: string, operator: '+' | '-'): string {
  const text = show.trim();
  if (text === '') return '';
  const [, before, lastOperator, levels] = /^(.*)([+-])\s*(\d+)$/s.exec(text) ?? [];
  return lastOperator === operator ? `${before}${operator} ${Number(levels) + 1}` : `${text} ${operator} 1`;
}
