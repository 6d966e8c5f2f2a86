import { functionalUpdate, type RowSelectionState, type Updater } from '@tanstack/react-table';
import { useMemo, useState } from 'react';
import type { Row } from '@/lib/values/types';

const nothing = { ids: {} as RowSelectionState, allMatching: false };

/** The ticked rows. Another query drops them, so that no action reaches a row that is not listed. */
export function useSelection(listing: string, loaded: Row[], rowId: ((row: Row) => string) | null) {
  const [state, setState] = useState({ listing, ...nothing });
  if (state.listing !== listing) setState({ listing, ...nothing });
  const { allMatching } = state;

  const rows = useMemo(
    () => (rowId ? loaded.filter((row) => allMatching || state.ids[rowId(row)]) : []),
    [allMatching, loaded, rowId, state.ids],
  );
  const ids = useMemo(
    () => Object.fromEntries(rows.map((row) => [rowId?.(row), true])) as RowSelectionState,
    [rows, rowId],
  );
  return {
    rows,
    ids,
    /** Also the rows that are not loaded. */
    allMatching,
    change: (update: Updater<RowSelectionState>) =>
      setState((old) => ({
        listing,
        ids: functionalUpdate(update, old.allMatching ? ids : old.ids),
        allMatching: false,
      })),
    selectAllMatching: () => setState({ listing, ids: {}, allMatching: true }),
    clear: () => setState({ listing, ...nothing }),
  };
}

export type Selection = ReturnType<typeof useSelection>;
