'use client';

import { Plus, Trash2 } from 'lucide-react';
import { useId, useRef, type ClipboardEvent } from 'react';
import { flushSync } from 'react-dom';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { plural } from '@/lib/format';
import type { Problem } from '@/lib/curation/problems';
import { AttributeInput } from './attribute-input';
import { valueIn, type Draft } from './draft';
import { newPartRow, nextNumbers, pasteInto, type PartForm, type PartRow } from './entry';
import { blankMeaning } from './field-defaults';
import { FieldError } from './field-frame';
import { isParentField, labelOf } from './fields';
import { BareParentPicker } from './parent-picker';
import { errorAt } from './row-fields';

interface PartRowsProps {
  form: PartForm;
  rows: PartRow[];
  /** The master's key so far, under the part's names. */
  inherited: Draft;
  problems: Problem[];
  onChange: (update: (rows: PartRow[]) => PartRow[], changed?: { row: number; names: string[] }) => void;
}

/** The rows of one part, as a small sheet. */
export function PartRows({ form, rows, inherited, problems, onChange }: PartRowsProps) {
  const { table, fields, fixed } = form;
  const id = useId();
  const body = useRef<HTMLTableSectionElement>(null);
  const numbers = nextNumbers(form, rows);

  function addRow() {
    flushSync(() => onChange((current) => [...current, newPartRow()]));
    body.current?.querySelector<HTMLElement>('tr:last-child :is(input, select, textarea)')?.focus();
  }

  function paste(event: ClipboardEvent, row: number, column: number) {
    const text = event.clipboardData.getData('text/plain').replace(/\r?\n$/, '');
    // A quote may hold a line break, and a text area takes lines as they are.
    if (!/[\t\n]/.test(text) || /(^|[\t\n])"/.test(text) || event.target instanceof HTMLTextAreaElement)
      return;
    const pasted = pasteInto(form, rows, text, row, column);
    if (!pasted) return;
    event.preventDefault();
    onChange(() => pasted);
  }

  return (
    <Card
      flush
      title={table.className}
      actions={<span className="text-xs text-muted">{table.comment || plural(rows.length, 'row')}</span>}
    >
      {rows.length > 0 && (
        <div className="relative overflow-x-auto">
          <table aria-label={`Rows of ${table.className}`} className="w-full">
            <thead>
              <tr className="bg-subtle text-left text-xs text-muted">
                <th scope="col" className="w-8">
                  <span className="sr-only">Row</span>
                </th>
                {fields.map((field, column) => (
                  <th
                    key={column}
                    scope="col"
                    className="min-w-36 px-1 py-1.5 font-medium"
                    title={isParentField(field) ? undefined : field.attribute.comment}
                  >
                    {labelOf(field)}
                  </th>
                ))}
                <th scope="col" className="w-10">
                  <span className="sr-only">Remove</span>
                </th>
              </tr>
            </thead>
            <tbody ref={body}>
              {rows.map((row, at) => {
                const own = problems.filter((problem) => problem.row === at + 1);
                const change = (changes: Draft) =>
                  onChange(
                    (current) =>
                      current.map((other) =>
                        other.id === row.id ? { ...other, draft: { ...other.draft, ...changes } } : other,
                      ),
                    { row: at + 1, names: Object.keys(changes) },
                  );
                return (
                  <tr key={row.id} className="align-top">
                    <th scope="row" className="pt-2.5 text-xs font-normal text-muted tabular-nums">
                      {at + 1}
                    </th>
                    {fields.map((field, column) => {
                      const error = errorAt(table, fields, field, own);
                      const errorId = `${id}-${at}-${column}`;
                      const control = {
                        'aria-label': `${labelOf(field)}, row ${at + 1}`,
                        'aria-invalid': error ? true : undefined,
                        'aria-describedby': error ? errorId : undefined,
                      };
                      return (
                        <td key={column} className="p-1" onPaste={(event) => paste(event, at, column)}>
                          {isParentField(field) ? (
                            <BareParentPicker
                              {...{ table, field, fields, fixed, control }}
                              draft={{ ...row.draft, ...inherited }}
                              onChange={change}
                            />
                          ) : (
                            <AttributeInput
                              {...{ table, control }}
                              attribute={field.attribute}
                              value={valueIn(row.draft, field.attribute.name)}
                              blank={
                                field.attribute === form.counter ? numbers[at] : blankMeaning(field.attribute)
                              }
                              onChange={(value) => change({ [field.attribute.name]: value })}
                            />
                          )}
                          {error && <FieldError id={errorId}>{error}</FieldError>}
                        </td>
                      );
                    })}
                    <td className="pt-1.5">
                      <Button
                        variant="ghost"
                        size="icon"
                        aria-label={`Remove row ${at + 1} of ${table.className}`}
                        onClick={() => onChange((current) => current.filter(({ id }) => id !== row.id))}
                      >
                        <Trash2 />
                      </Button>
                    </td>
                  </tr>
                );
              })}
            </tbody>
          </table>
        </div>
      )}
      <div className="flex flex-wrap items-center gap-x-3 p-2">
        <Button size="sm" aria-label={`Add a row to ${table.className}`} onClick={addRow}>
          <Plus /> Add a row
        </Button>
        {rows.length > 0 && (
          <span className="text-xs text-muted">Cells copied from a spreadsheet can be pasted here.</span>
        )}
      </div>
    </Card>
  );
}
