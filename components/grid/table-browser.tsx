'use client';

import { ChartNoAxesColumn } from 'lucide-react';
import { useRouter } from 'next/navigation';
import { useCallback, useMemo, useRef, useState } from 'react';
import type { Basis } from '@/components/query/basis';
import { QueryToolbar } from '@/components/query/query-toolbar';
import { useTableQuery } from '@/components/query/use-table-query';
import { RowValue } from '@/components/row/row-value';
import { SmallDistribution } from '@/components/summary/distribution';
import { Button } from '@/components/ui/button';
import { ErrorPanel } from '@/components/ui/error-panel';
import { Notice } from '@/components/ui/notice';
import { usePreference } from '@/components/ui/use-preference';
import { qualifiedName } from '@/lib/catalog/lookup';
import { rowLink } from '@/lib/links';
import { orElse } from '@/lib/query/attempt';
import { isSortable } from '@/lib/query/ordering-rules';
import { parseSort, printSort } from '@/lib/query/parameters';
import { printRestriction } from '@/lib/query/restriction/print';
import { keyOf } from '@/lib/values/format';
import type { Row } from '@/lib/values/types';
import { cellFilters, CellMenu, copyCells, type OpenCellMenu } from './cell-menu';
import { ColumnMenu } from './column-menu';
import { ColumnsPanel } from './columns-panel';
import { DataGrid, type GridCell } from './data-grid';
import type { FirstPage } from './first-page';
import { GridOutcome } from './grid-outcome';
import type { GridColumn } from './grid-table';
import { RowSheet } from './row-sheet';
import { SelectionBar } from './selection-bar';
import { StatusBar } from './status-bar';
import { useColumns } from './use-columns';
import { useCount } from './use-count';
import { useRows } from './use-rows';
import { useSelection } from './use-selection';

export function TableBrowser({ basis, first }: { basis: Basis; first: FirstPage }) {
  const router = useRouter();
  const query = useTableQuery(basis);
  const { table, references, parameters, where, add } = query;
  const rows = useRows(table, { where, add, sort: parameters.sort }, first);
  const count = useCount(query, rows, first.visit);
  const columns = useColumns(query);
  const sort = useMemo(() => orElse(() => parseSort(parameters.sort), []), [parameters.sort]);
  const sorting = useMemo(
    () => sort.map(({ attribute, descending }) => ({ id: attribute, desc: descending })),
    [sort],
  );

  const rowId = useMemo(
    () => (table.primaryKey.length > 0 ? (row: Row) => JSON.stringify(keyOf(table, row)) : null),
    [table],
  );
  const selection = useSelection(JSON.stringify([where, rows.fromEnd]), rows.rows, rowId);
  const rowHref = (row: Row) => (rowId ? rowLink(table, keyOf(table, row)) : null);
  const renderCell = useCallback(
    (row: Row, { attribute }: GridColumn) => (
      <RowValue {...{ table, references, attribute, row }} tabIndex={-1} />
    ),
    [table, references],
  );

  const grid = useRef<HTMLDivElement>(null);
  const focusGrid = () => grid.current?.focus({ preventScroll: true });
  const [menu, setMenu] = useState<OpenCellMenu | null>(null);
  const [opened, setOpened] = useState<GridCell | null>(null);
  const [distributions, setDistributions] = usePreference(`distributions.${table.id}`);
  // After an edit, the sheet shows the row as it is now.
  const openedRow =
    opened && (rows.rows.find((row) => rowId && rowId(row) === rowId(opened.row)) ?? opened.row);

  return (
    <>
      <QueryToolbar query={query} page="rows" count={count.exact}>
        <ColumnsPanel columns={columns} />
        <Button
          size="sm"
          variant="ghost"
          title="Show how the values of each column are spread"
          aria-pressed={!!distributions}
          className="aria-pressed:bg-accent-soft aria-pressed:text-accent"
          onClick={() => setDistributions(distributions ? '' : 'shown')}
        >
          <ChartNoAxesColumn /> <span className="max-2xl:sr-only">Distributions</span>
        </Button>
      </QueryToolbar>
      {columns.unknown.length > 0 && (
        <Notice
          tone="warning"
          className="rounded-none border-b"
          action={
            <Button size="sm" onClick={columns.reset}>
              Show all columns
            </Button>
          }
        >
          {table.className} has no column {columns.unknown.join(', ')}.
        </Notice>
      )}
      {rows.error && rows.rows.length > 0 && (
        <ErrorPanel
          className="rounded-none border-b"
          title="The rows below may be incomplete or out of date"
          error={rows.error}
          onRetry={rows.retry}
        />
      )}
      <DataGrid
        ref={grid}
        name={table.id}
        label={`Rows of ${qualifiedName(table)}`}
        columns={columns.shown}
        rows={rows.rows}
        sample={rows.sample}
        listing={rows.listing}
        fromEnd={rows.fromEnd && !rows.stale}
        stale={rows.stale}
        total={count.exact}
        {...{ rowId, rowHref, renderCell, sorting }}
        onSortingChange={(terms) =>
          query.change({
            sort: printSort(terms.map(({ id, desc }) => ({ attribute: id, descending: desc }))),
          })
        }
        rowSelection={selection.ids}
        onRowSelectionChange={selection.change}
        renderHeaderMenu={(column) => <ColumnMenu {...{ query, sort, columns, column }} />}
        renderBelowHeader={({ attribute }) =>
          distributions &&
          isSortable(attribute) && (
            <SmallDistribution query={query} attribute={attribute} onRestrict={query.restrictBy} />
          )
        }
        onMoveColumn={columns.move}
        loadBefore={rows.loadBefore}
        loadAfter={rows.loadAfter}
        onOpenCell={setOpened}
        onOpenRow={(row) => rowId && router.push(rowLink(table, keyOf(table, row)))}
        onFilter={(cell) => query.restrictBy(printRestriction(cellFilters(cell)[0]?.restriction ?? null))}
        onMenu={(cell, block, at) => setMenu({ cell, block, at })}
        onCopy={(block) =>
          selection.rows.length > 0 && block.rows.length * block.columns.length < 2
            ? copyCells({ rows: selection.rows, columns: columns.shown }, true)
            : copyCells(block)
        }
      >
        <GridOutcome query={query} rows={rows} />
      </DataGrid>
      {selection.rows.length > 0 && (
        <SelectionBar query={query} columns={columns.shown} selection={selection} total={count.exact} />
      )}
      <StatusBar {...{ query, sort, rows, count }} />
      {menu && (
        <CellMenu
          key={`${menu.at.x} ${menu.at.y}`}
          {...menu}
          query={query}
          columns={columns.shown}
          onShow={() => setOpened(menu.cell)}
          onClose={() => setMenu(null)}
          onClosed={() => document.activeElement === document.body && focusGrid()}
        />
      )}
      {opened && openedRow && (
        <RowSheet
          query={query}
          row={openedRow}
          marked={opened.column.name}
          onClose={() => {
            setOpened(null);
            setTimeout(focusGrid);
          }}
        />
      )}
    </>
  );
}
