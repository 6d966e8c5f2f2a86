import { randomUUID } from 'node:crypto';
import { ownerOf } from '@/lib/auth/owner';
import type { Context } from '@/lib/catalog/context';
import { getQualifiedTable, qualifiedName } from '@/lib/catalog/lookup';
import type { Catalog, Table, TableId } from '@/lib/catalog/types';
import { AppError, isAppError } from '@/lib/errors';
import { getState } from '@/lib/state/client';
import type { SavedView, SavedViewInput } from '../types';
import { tablesRead } from './tables-read';

const mostViewsPerAccount = 500;

type Stored = Awaited<ReturnType<typeof storedViews>>[number];
export type ViewChanges = Partial<Pick<SavedViewInput, 'name' | 'search' | 'shared' | 'pinned'>>;

async function storedViews(owner: string, id?: string) {
  return (await getState()).savedView.findMany({
    where: { id, OR: [{ owner }, { shared: true }] },
    include: { pins: { where: { owner } } },
    orderBy: [{ name: 'asc' }, { id: 'asc' }],
  });
}

const canRead = (catalog: Catalog, id: TableId): boolean => catalog.tables[id]?.can.select ?? false;

/** A restriction quotes data, so it is shown only to accounts that could have written it. */
function isVisible({ db, catalog }: Context, view: Stored): boolean {
  const table = catalog.tables[view.tableId];
  if (!table) return false;
  if (view.owner === ownerOf(db)) return true;
  if (!(JSON.parse(view.reads) as TableId[]).every((id) => canRead(catalog, id))) return false;
  try {
    // Grants on single columns hide attributes of a table that can be read.
    tablesRead(catalog, table, view.search);
    return true;
  } catch (error) {
    if (isAppError(error)) return false;
    throw error;
  }
}

function describe({ db }: Context, view: Stored): SavedView {
  const { id, name, search, shared, owner } = view;
  return {
    id,
    name,
    table: view.tableId,
    page: view.page as SavedView['page'],
    search,
    shared,
    pinned: view.pins.length > 0,
    author: owner,
    mine: owner === ownerOf(db),
    updatedAt: view.updatedAt.toISOString(),
  };
}

function queryFields(catalog: Catalog, table: Table, given: string): { search: string; reads: string } {
  const search = given.replace(/^\?/, '');
  const reads = tablesRead(catalog, table, search);
  const closed = reads.map((id) => catalog.tables[id]).find((one) => !one?.can.select);
  if (closed) throw new AppError('forbidden', `This account may not read ${qualifiedName(closed)}.`);
  return { search, reads: JSON.stringify(reads) };
}

async function visibleView(context: Context, id: string): Promise<Stored> {
  const [view] = await storedViews(ownerOf(context.db), id);
  if (view && isVisible(context, view)) return view;
  throw new AppError('not_found', 'There is no such view. It may have been deleted, or be no longer shared.');
}

function assertOwns(context: Context, view: Stored): void {
  if (view.owner !== ownerOf(context.db))
    throw new AppError(
      'forbidden',
      `Only ${view.owner} can change this view. Save a copy of your own instead.`,
    );
}

export async function listViews(context: Context): Promise<SavedView[]> {
  const views = await storedViews(ownerOf(context.db));
  return views.filter((view) => isVisible(context, view)).map((view) => describe(context, view));
}

export async function saveView(context: Context, input: SavedViewInput): Promise<SavedView> {
  const owner = ownerOf(context.db);
  const table = getQualifiedTable(context.catalog, input.table);
  const fields = queryFields(context.catalog, table, input.search);
  const state = await getState();
  if ((await state.savedView.count({ where: { owner } })) >= mostViewsPerAccount)
    throw new AppError('too_large', `An account can keep ${mostViewsPerAccount} views. Delete one first.`);
  const { name, page, shared, pinned } = input;
  const pins = { create: pinned ? [{ owner }] : [] };
  const data = {
    id: randomUUID(),
    owner,
    name,
    tableId: table.id,
    page,
    shared,
    updatedAt: new Date(),
    ...fields,
    pins,
  };
  return describe(context, await state.savedView.create({ data, include: { pins: true } }));
}

export async function changeView(
  context: Context,
  id: string,
  { pinned, ...changes }: ViewChanges,
): Promise<SavedView> {
  const view = await visibleView(context, id);
  const state = await getState();
  if (Object.values(changes).some((value) => value !== undefined)) {
    assertOwns(context, view);
    const table = context.catalog.tables[view.tableId];
    const fields =
      table && changes.search !== undefined ? queryFields(context.catalog, table, changes.search) : {};
    await state.savedView.update({ where: { id }, data: { ...changes, ...fields, updatedAt: new Date() } });
  }
  const pin = { viewId: id, owner: ownerOf(context.db) };
  if (pinned) await state.savedViewPin.upsert({ where: { viewId_owner: pin }, create: pin, update: {} });
  else if (pinned === false) await state.savedViewPin.deleteMany({ where: pin });
  return describe(context, await visibleView(context, id));
}

export async function deleteView(context: Context, id: string): Promise<void> {
  assertOwns(context, await visibleView(context, id));
  await (await getState()).savedView.deleteMany({ where: { id } });
}
