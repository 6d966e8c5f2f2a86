/** A value as written. Numbers stay text, so that no digit of a bigint or decimal is lost. */
export interface Literal {
  kind: 'string' | 'number' | 'boolean';
  text: string;
}

/** An attribute, or a place inside a JSON attribute: `params.bands[0]` has the path `['bands', 0]`. */
export interface Operand {
  attribute: string;
  path?: (string | number)[];
}

export const comparisons = ['=', '!=', '<', '<=', '>', '>='] as const;
export type Comparison = (typeof comparisons)[number];

/** Only `like` gives `%` and `_` a meaning. */
export const textMatches = ['contains', 'starts with', 'ends with', 'like'] as const;
export type TextMatch = (typeof textMatches)[number];

/** Names attributes or tables on the wanted route; `'any'` takes all routes; an empty list leaves it open. */
export type Via = string[] | 'any';

/** Rows of another table, reached through foreign keys. */
export interface Related {
  /** `ephys.Sorting.Unit` */
  table: string;
  where: Restriction | null;
  via: Via;
}

export type Has = { kind: 'has' } & Related;

export type Condition =
  | { kind: 'compare'; operand: Operand; operator: Comparison; value: Literal }
  | { kind: 'between'; operand: Operand; low: Literal; high: Literal; negated: boolean }
  | { kind: 'in'; operand: Operand; values: Literal[]; negated: boolean }
  | { kind: 'null'; operand: Operand; negated: boolean }
  | { kind: 'match'; operand: Operand; operator: TextMatch; text: string; negated: boolean };

/** An empty `and` is written `true` and an empty `or` is `false`. "No restriction" is null, never a tree. */
export type Restriction =
  { kind: 'and' | 'or'; items: Restriction[] } | { kind: 'not'; item: Restriction } | Has | Condition;

/** A stretch of the text, as offsets; the `details` of every error about a restriction hold one. */
export interface Span {
  start: number;
  end: number;
}
