'use client';

import { X } from 'lucide-react';
import { Fragment, useState } from 'react';
import { ProblemText } from '@/components/forms/row-fields';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { columnLetter, rowsPreviewed, type ImportColumn, type PreviewRow } from '@/lib/curation/import/types';
import type { Problem } from '@/lib/curation/problems';
import { plural } from '@/lib/format';
import { ColumnHeading } from './column-heading';
import type { ReviewProps } from './findings';
import { PreviewCell } from './preview-cell';

const rowsPerStep = 50;
/** Up to this many rows, the sound ones do not hide the others. */
const fewRows = 20;

interface Offer {
  position: number;
  from: string;
  to: string;
  rows: number[];
}

/** The file's rows as a sheet, in which columns are mapped and cells corrected. */
export function Preview(props: ReviewProps) {
  const { table, report, options, change } = props;
  const { columns, problems } = report;
  const { corrections = {}, skipRows = [] } = options;
  const [limit, setLimit] = useState(rowsPerStep);
  const [offer, setOffer] = useState<Offer>();

  const problemsByRow = new Map<number, Problem[]>();
  for (const problem of problems)
    problemsByRow.set(problem.row, [...(problemsByRow.get(problem.row) ?? []), problem]);
  const columnOf = ({ attributes }: Problem) =>
    columns.findLast(({ attribute }) => attribute !== null && attributes.includes(attribute));
  const problemAt = (row: number, column: ImportColumn) =>
    problemsByRow.get(row)?.find((problem) => columnOf(problem) === column);
  const onlyFaulty = problems.length > 0 && report.rows > fewRows;
  const rows = report.preview.filter(
    ({ row }) => !skipRows.includes(row) && (!onlyFaulty || problemsByRow.has(row) || corrections[row]),
  );

  function correct(numbers: number[], position: number, text: string) {
    change({
      corrections: {
        ...corrections,
        ...Object.fromEntries(numbers.map((row) => [row, { ...corrections[row], [position]: text }])),
      },
    });
    setOffer(undefined);
  }

  function correctCell({ row, cells }: PreviewRow, column: ImportColumn, to: string) {
    const { position } = column;
    const from = cells[position - 1] ?? '';
    const isAlike = (other: PreviewRow) =>
      (other.cells[position - 1] ?? '') === from &&
      ![undefined, 'duplicate'].includes(problemAt(other.row, column)?.code);
    const alike = problemAt(row, column) ? rows.filter((other) => other.row !== row && isAlike(other)) : [];
    correct([row], position, to);
    if (alike.length > 0) setOffer({ position, from, to, rows: alike.map((other) => other.row) });
  }

  const actions = (
    <>
      {offer && (
        <Button
          size="sm"
          variant="primary"
          className="max-w-full"
          onClick={() => correct(offer.rows, offer.position, offer.to)}
        >
          <span className="truncate">
            Change “{offer.from}” to “{offer.to}” in {plural(offer.rows.length, 'more row')}
          </span>
        </Button>
      )}
      {problemsByRow.size > 1 && (
        <Button
          size="sm"
          onClick={() => change({ skipRows: [...new Set([...skipRows, ...problemsByRow.keys()])] })}
        >
          Leave out {plural(problemsByRow.size, 'row')} with problems
        </Button>
      )}
      {skipRows.length > 0 && (
        <Button
          size="sm"
          title={`Rows ${skipRows.slice(0, 50).join(', ')}`}
          onClick={() => change({ skipRows: undefined })}
        >
          Put back {plural(skipRows.length, 'row')} left out
        </Button>
      )}
    </>
  );

  return (
    <Card
      flush
      title={
        onlyFaulty
          ? 'Rows with problems'
          : report.rows > rowsPreviewed
            ? `The first ${rowsPreviewed} rows`
            : 'Rows'
      }
      actions={actions}
    >
      <div className="relative overflow-x-auto">
        <table aria-label="Rows of the file" className="w-full border-separate border-spacing-0">
          <thead>
            <tr>
              <th scope="col" className="w-16 border-b bg-subtle px-2 text-xs font-medium text-muted">
                Row
              </th>
              {columns.map((column) => (
                <ColumnHeading key={column.position} {...props} column={column} />
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(0, limit).map((preview) => {
              const { row, cells, values } = preview;
              const own = problemsByRow.get(row) ?? [];
              const unplaced = own.filter(
                (problem) => !columns.some((column) => problemAt(row, column) === problem),
              );
              return (
                <Fragment key={row}>
                  <tr>
                    <th
                      scope="row"
                      className="border-b px-1 pt-0.5 align-top text-xs font-normal text-muted tabular-nums"
                    >
                      <span className="flex items-center justify-between">
                        <Button
                          variant="ghost"
                          size="icon"
                          tabIndex={own.length > 0 ? 0 : -1}
                          title="Leave this row out"
                          aria-label={`Leave out row ${row}`}
                          onClick={() => change({ skipRows: [...skipRows, row] })}
                        >
                          <X />
                        </Button>
                        <span className="pr-1">{row}</span>
                      </span>
                    </th>
                    {columns.map((column) => {
                      const { position, attribute, header } = column;
                      const problem = problemAt(row, column);
                      const correction = corrections[row]?.[position];
                      return (
                        <PreviewCell
                          key={position}
                          label={`${attribute ?? (header || columnLetter(position))}, row ${row}`}
                          text={correction ?? cells[position - 1] ?? ''}
                          value={
                            attribute !== null && Object.hasOwn(values, attribute)
                              ? values[attribute]
                              : undefined
                          }
                          isCorrected={correction !== undefined}
                          isIgnored={attribute === null}
                          error={problem && <ProblemText table={table} problem={problem} />}
                          onCorrect={(text) => correctCell(preview, column, text)}
                        />
                      );
                    })}
                  </tr>
                  {unplaced.map((problem, at) => (
                    <tr key={at}>
                      <td
                        colSpan={columns.length + 1}
                        className="border-b bg-danger-soft px-3 py-1 text-xs text-danger"
                      >
                        Row {row}: <ProblemText table={table} problem={problem} />
                      </td>
                    </tr>
                  ))}
                </Fragment>
              );
            })}
          </tbody>
        </table>
      </div>
      {rows.length > limit && (
        <div className="p-2">
          <Button size="sm" onClick={() => setLimit(limit + rowsPerStep)}>
            Show more of {plural(rows.length, 'row')}
          </Button>
        </div>
      )}
    </Card>
  );
}
