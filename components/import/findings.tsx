'use client';

import { Button } from '@/components/ui/button';
import { Notice } from '@/components/ui/notice';
import type { Table } from '@/lib/catalog/types';
import { columnLetter, type ImportOptions, type ImportReport } from '@/lib/curation/import/types';
import { mostProblems } from '@/lib/curation/problems';
import { formatCount, plural } from '@/lib/format';
import { withoutEdits } from './reading-options';
import type { ChangeOptions } from './use-import';

export interface ReviewProps {
  table: Table;
  report: ImportReport;
  options: ImportOptions;
  change: ChangeOptions;
}

/** What the person has to decide or should know, above the rows. */
export function Findings({ report, options, change }: ReviewProps) {
  const { questions, columns, missing, problems, notes } = report;
  const unsettled = columns.filter(({ attribute, ignored }) => attribute === null && !ignored);
  const hasNoHeader = report.headerRow !== 0 && columns.every(({ attribute }) => attribute === null);
  const stored = (options.duplicates ?? 'refuse') === 'refuse' && problems.some(({ existing }) => existing);
  const faultyRows = new Set(problems.map(({ row }) => row)).size;
  const ignoreAll = () =>
    change({
      columns: {
        ...options.columns,
        ...Object.fromEntries(unsettled.map(({ position }) => [`#${position}`, null])),
      },
    });

  return (
    <>
      {questions.map(({ option, message, choices }) => (
        <Notice key={option} tone="warning">
          <p>{message}</p>
          <div className="mt-2 flex flex-wrap gap-2">
            {choices.map(({ value, label }) => (
              <Button
                key={value}
                size="sm"
                className="max-w-full"
                onClick={() => change({ ...(option === 'sheet' && withoutEdits), [option]: value })}
              >
                <span className="truncate">{label}</span>
              </Button>
            ))}
          </div>
        </Notice>
      ))}
      {hasNoHeader ? (
        <Notice
          tone="warning"
          action={
            <Button size="sm" onClick={() => change({ headerRow: 0 })}>
              There is no header
            </Button>
          }
        >
          No row names the table’s attributes. If row {report.headerRow} is a header, choose an attribute
          above each column.
        </Notice>
      ) : (
        <>
          {unsettled.length > 0 && (
            <Notice
              tone="warning"
              action={
                <Button size="sm" onClick={ignoreAll}>
                  Ignore {unsettled.length === 1 ? 'it' : 'them'}
                </Button>
              }
            >
              No attribute is chosen for{' '}
              {unsettled
                .map(({ header, position }) => (header ? `“${header}”` : `column ${columnLetter(position)}`))
                .join(', ')}
              . Choose one above the column, or ignore the column.
            </Notice>
          )}
          {missing.length > 0 && (
            <Notice tone="warning">
              The file has no column for {missing.join(', ')}. Choose {missing.length === 1 ? 'it' : 'each'}{' '}
              above a column, or give every row the same value.
            </Notice>
          )}
        </>
      )}
      {problems.length > 0 && (
        <Notice
          tone="danger"
          title={
            problems.length >= mostProblems
              ? `The first ${formatCount(mostProblems)} problems`
              : `${plural(problems.length, 'problem')} in ${plural(faultyRows, 'row')}`
          }
          action={
            stored && (
              <Button size="sm" onClick={() => change({ duplicates: 'skip-identical' })}>
                Skip rows that match what is stored
              </Button>
            )
          }
        >
          Correct the cells below, or leave their rows out. Your file itself is not changed.
        </Notice>
      )}
      {notes.length > 0 && (
        <Notice>
          {notes.map((note) => (
            <p key={note}>{note}</p>
          ))}
        </Notice>
      )}
    </>
  );
}
