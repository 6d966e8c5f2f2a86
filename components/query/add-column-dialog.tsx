import { useId, useState, type SubmitEvent } from 'react';
import { useCatalog } from '@/components/api/use-catalog';
import { Button } from '@/components/ui/button';
import { Dialog } from '@/components/ui/dialog';
import { Field, Input } from '@/components/ui/input';
import { Notice } from '@/components/ui/notice';
import { Segmented } from '@/components/ui/tabs';
import type { Table } from '@/lib/catalog/types';
import { withAddedColumns } from '@/lib/query/added-columns';
import { orElse, refusalOf } from '@/lib/query/attempt';
import { parseAdded, parseColumns, printAdded, printColumns } from '@/lib/query/parameters';
import type { AddedColumn } from '@/lib/query/types';
import { AggregateFields, CalculatedFields, JoinFields } from './added-column-fields';
import type { TableQuery } from './use-table-query';

const kinds = [
  { value: 'join', label: 'Join' },
  { value: 'aggregate', label: 'Aggregate' },
  { value: 'calculated', label: 'Calculate' },
] as const;

const explanations = {
  join: 'An attribute of the row upstream that each row belongs to.',
  aggregate:
    'A count, sum, mean, minimum or maximum over the rows downstream of each row. Rows with none are kept.',
  calculated: 'A value worked out from the other columns of each row.',
};

const blankColumns: Record<AddedColumn['kind'], AddedColumn> = {
  join: { kind: 'join', name: '', table: '', attribute: '', via: [] },
  aggregate: {
    kind: 'aggregate',
    name: '',
    function: 'count',
    attribute: null,
    table: '',
    where: '',
    via: [],
  },
  calculated: { kind: 'calculated', name: '', expression: '' },
};

function suggestedName(column: AddedColumn, table: Table): string {
  const isFree = (name: string) =>
    !table.attributes.some((known) => known.name.toLowerCase() === name.toLowerCase());
  let names = ['calculated'];
  if (column.kind !== 'calculated') {
    if (!column.table) return '';
    const source = (column.table.split('.').at(-1) ?? '')
      .replace(/(?<=[a-z\d])(?=[A-Z])/g, '_')
      .toLowerCase();
    if (column.kind === 'join') names = [column.attribute, `${source}_${column.attribute}`];
    else names = [column.attribute ? `${column.function}_${column.attribute}` : `${source}_count`];
  }
  for (let number = 2; !names.some(isFree); number++) names.push(`${names[0]}_${number}`);
  return names.find(isFree) ?? '';
}

export function AddColumnDialog({ query, onClose }: { query: TableQuery; onClose: () => void }) {
  const catalog = useCatalog();
  const formId = useId();
  const [kind, setKind] = useState<AddedColumn['kind']>('join');
  const [drafts, setDrafts] = useState(blankColumns);
  const [name, setName] = useState('');
  const [problem, setProblem] = useState<string>();
  const { table, extended, parameters } = query;
  const column = drafts[kind];
  const fields = {
    catalog,
    table: extended,
    onChange: (changed: AddedColumn) => {
      setDrafts({ ...drafts, [kind]: changed });
      setProblem(undefined);
    },
  };

  function submit(event: SubmitEvent) {
    event.preventDefault();
    const named = { ...column, name: name.trim() || suggestedName(column, extended) };
    const add = printAdded([...orElse(() => parseAdded(parameters.add), []), named]);
    const refusal = refusalOf(() => withAddedColumns(catalog, table, add));
    if (refusal) return setProblem(refusal.message);
    const chosen = orElse(() => parseColumns(parameters.columns), []);
    const columns =
      chosen.length > 0 ? printColumns([...chosen, { attribute: named.name, name: named.name }]) : '';
    query.change({ add, columns });
    onClose();
  }

  return (
    <Dialog
      open
      persistent
      onOpenChange={onClose}
      title="Add a column"
      description="To this view only. You can restrict, sort and group by it like any other."
      className="max-w-xl"
      footer={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button
            type="submit"
            form={formId}
            variant="primary"
            disabled={!(column.kind === 'calculated' ? column.expression.trim() : column.table)}
          >
            Add
          </Button>
        </>
      }
    >
      <form id={formId} onSubmit={submit} className="flex flex-col gap-3">
        <Segmented
          label="Kind of column"
          className="self-start"
          options={kinds}
          value={kind}
          onChange={(chosen) => {
            setKind(chosen);
            setProblem(undefined);
          }}
        />
        <p className="text-muted">{explanations[kind]}</p>
        {column.kind === 'join' && <JoinFields {...fields} column={column} />}
        {column.kind === 'aggregate' && <AggregateFields {...fields} column={column} />}
        {column.kind === 'calculated' && <CalculatedFields {...fields} column={column} />}
        <Field label="Name">
          <Input
            autoComplete="off"
            value={name}
            placeholder={suggestedName(column, extended)}
            onChange={({ target }) => setName(target.value)}
          />
        </Field>
        {problem && <Notice tone="danger">{problem}</Notice>}
      </form>
    </Dialog>
  );
}
