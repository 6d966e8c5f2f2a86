// The conventions by which a CSV export imports back unchanged:
//   NULL is a cell with nothing in it, and the empty string is `""`, as in PostgreSQL's COPY;
//   spaces around text count only inside quotes;
//   text that a spreadsheet would run as a formula gets an apostrophe in front.

// Text that already has apostrophes before such a character gets one more, so that the guard can be undone.
const formulaLike = /^'*[=+\-@\t\r]/;
const needsQuotes = /^$|^\s|\s$|["\n\r,;\t|]/;

/** `isText` is for string and enum attributes and for headers: a negative number is no formula. */
export function csvCell(text: string | null, isText: boolean): string {
  if (text === null) return '';
  const guarded = isText && formulaLike.test(text) ? `'${text}` : text;
  return needsQuotes.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

/** Undoes the guard of `csvCell`, for a string or enum attribute. */
export function withoutFormulaGuard(text: string): string {
  return text.startsWith("'") && formulaLike.test(text) ? text.slice(1) : text;
}
