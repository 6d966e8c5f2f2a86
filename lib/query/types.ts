import type { Attribute, TableId } from '@/lib/catalog/types';
import type { ErrorBody } from '@/lib/errors';
import type { Row, RowKey, Scalar } from '@/lib/values/types';
import type { Via } from './restriction/tree';

/**
 * A question about one table, in the text forms of page URLs and the API. Missing and empty mean the same.
 * `lib/query/parameters` converts each to and from its typed form.
 */
export type Query = {
  /** `sex = 'F' and has ephys.Recording`; may use added columns. */
  where?: string;
  /** `a,-b`; may use added columns. */
  sort?: string;
  /** `sex: sex of colony.Subject, units: count of ephys.Unit(quality = 'good'), minutes: duration / 60` */
  add?: string;
  /** `subject_id, grams: weight` chooses, orders and renames. The other parameters keep the original names. */
  columns?: string;
};

export interface SortTerm {
  attribute: string;
  descending: boolean;
}

export const aggregateFunctions = ['count', 'sum', 'mean', 'min', 'max'] as const;
export type AggregateFunction = (typeof aggregateFunctions)[number];

export type AddedColumn =
  | { kind: 'join'; name: string; table: string; attribute: string; via: Via }
  | {
      kind: 'aggregate';
      name: string;
      function: AggregateFunction;
      /** Null counts rows. */
      attribute: string | null;
      table: string;
      /** Restricts the rows of `table`; may be empty. */
      where: string;
      via: Via;
    }
  | { kind: 'calculated'; name: string; expression: string };

export interface ChosenColumn {
  attribute: string;
  /** The name in the result. */
  name: string;
}

/** One of the ways in which two tables are related. An `ambiguous` error lists them in `details.routes`. */
export interface RouteChoice {
  via: string[];
  /** `Pair.pre → Cell` */
  description: string;
}

/** GET T/rows. At most one of `after`, `before` and `last`. */
export type RowsRequest = Query & {
  limit?: number;
  after?: string;
  before?: string;
  last?: boolean;
  /** `text` gives JSON attributes as their JSON text, where the default embeds them. */
  json?: 'embedded' | 'text';
};

export interface RowsResponse {
  rows: Row[];
  /** The next `after`, or null on the last page. */
  next: string | null;
  /** The `before` of the page before, or null on the first page. */
  previous: string | null;
}

/** GET T/count takes `where` and `add`. */
export interface CountResponse {
  count: number;
}

/** GET T/estimate takes `where` and `add`, and answers from the server's statistics without reading rows. */
export interface EstimateResponse {
  estimate: number | null;
}

export const exportFormats = ['csv', 'jsonl', 'xlsx'] as const;
export type ExportFormat = (typeof exportFormats)[number];

/** GET T/export */
export type ExportRequest = Query & { format?: ExportFormat };

/** GET T/code. With `by` or `measures` the code makes that summary, and `sort` and `columns` do not apply. */
export type CodeRequest = Query & Pick<SummaryRequest, 'by' | 'measures'>;

export interface CodeResponse {
  /** For DataJoint 2.x. */
  python: Snippet;
  /** For DataJoint 0.14. */
  legacyPython: Snippet;
  matlab: Snippet;
  sql: Snippet;
}

/** Code, or why this query cannot be written in that language. */
export type Snippet = { code: string } | { unavailable: string };

export const periods = ['year', 'month', 'day'] as const;
export type Period = (typeof periods)[number];

export interface Grouping {
  attribute: string;
  /** Groups a date or datetime by its year (`2024`), month (`2024-03`) or day. */
  period?: Period;
}

export interface Measure {
  function: AggregateFunction;
  /** Null counts rows. */
  attribute: string | null;
}

/** GET T/summary: `by=sex,month(born)&measures=count,mean(weight)`. The default measure is `count`. */
export type SummaryRequest = Pick<Query, 'where' | 'add'> & {
  by?: string;
  measures?: string;
  limit?: number;
};

export interface SummaryResponse {
  /** Named as in the request: `sex`, `month(born)`, `count`, `mean(weight)`. */
  by: Attribute[];
  measures: Attribute[];
  /** In the order of `by`. `where` restricts to the group's rows, together with the request's own. */
  groups: { by: Scalar[]; measures: Scalar[]; where: string }[];
  /** There are more groups than `limit` (1,000 unless given). */
  truncated: boolean;
}

/** GET T/distribution. `attribute` is a plain name, and may be an added column's. */
export type DistributionRequest = Pick<Query, 'where' | 'add'> & { attribute: string };

export interface DistributionResponse {
  /** The commonest values, or consecutive ranges of a number, date or time. */
  kind: 'values' | 'ranges';
  /** `where` restricts to the bar's rows, together with the request's own. `value` is a range's start. */
  bars: { label: string; value: Scalar; count: number; where: string }[];
  total: number;
  nulls: { count: number; where: string };
  /** Rows that are neither NULL nor in a bar. */
  others: number;
  /** For numbers, dates and times. */
  min: Scalar;
  max: Scalar;
  mean: number | null;
}

/** GET T/suggestions: stored values that contain `search`. `path` leads into JSON, as in `.bands[0]`. */
export type SuggestionsRequest = Pick<Query, 'where' | 'add'> & {
  attribute: string;
  path?: string;
  search?: string;
};

export interface SuggestionsResponse {
  values: Scalar[];
  /** For a JSON attribute: the keys seen at `path`. */
  keys: string[];
}

/** GET T/row?key=<JSON>. JSON attributes are text. */
export interface RowResponse {
  row: Row;
}

/** The rows of one table that are related to a given row. */
export interface RelatedTable {
  table: TableId;
  /** Selects those rows in that table. */
  where: string;
  /** Null when it could not be counted; `error` says why. */
  count: number | null;
  error?: ErrorBody;
}

/** GET T/downstream?key= (all that depends on the row, its parts too), GET T/related?key= (the row as context). */
export interface RelatedResponse {
  tables: RelatedTable[];
}

/** GET T/upstream?key=, nearest first, each with its first rows. JSON attributes are text. */
export interface UpstreamResponse {
  tables: (RelatedTable & { rows: Row[] })[];
}

/** A row kept as the context of every table. */
export interface ContextRow {
  table: TableId;
  key: RowKey;
}

/** POST /views. PATCH /views/{id} takes any of `name`, `search`, `shared` and `pinned`. Both give a SavedView. */
export interface SavedViewInput {
  name: string;
  /** `schema.Class` */
  table: string;
  page: 'rows' | 'summary';
  /** The page's query string without `?`: the query, and whatever else the page keeps there, such as its chart. */
  search: string;
  shared: boolean;
  /** On this account's home page. Anyone who sees a view may pin it; only its owner changes the rest. */
  pinned: boolean;
}

export interface SavedView extends Omit<SavedViewInput, 'table'> {
  id: string;
  table: TableId;
  /** The database account that saved it. */
  author: string;
  mine: boolean;
  updatedAt: string;
}

/** GET /views */
export interface SavedViewsResponse {
  views: SavedView[];
}
