import type { GuardedLab } from './guarded-lab';

export interface ApiRequest {
  /** The method, and the path as the OpenAPI document gives it, with T for a table. */
  operation: string;
  id?: string;
  /** `Mouse` of the vault unless given. */
  table?: string;
  query?: Record<string, string>;
  body?: object | string;
}

const key = '{"mouse":1}';

/** They concern nothing in the lab's database. */
export const publicOperations = ['GET /health', 'GET /openapi.json', 'POST /session', 'DELETE /session'];

/** Any account may ask, and gets its own part. */
export const listings = (): ApiRequest[] =>
  [
    'catalog',
    'catalog/model',
    'history',
    'jobs',
    'jobs/activity',
    'metrics',
    'progress',
    'runnable-tables',
    'runs',
    'schedules',
    'session',
    'views',
    'write-limits',
  ].map((route) => ({ operation: `GET /${route}` }));

/** They tell how the vault's tables are declared, and nothing of their rows. */
export const descriptions = (): ApiRequest[] => [
  { operation: 'GET T/code' },
  { operation: 'GET T/template' },
];

/** Each needs SELECT on the vault. */
export function reads({ vault, ids }: GuardedLab): ApiRequest[] {
  const blob = { attribute: 'data', key };
  const each = (routes: string[], query?: Record<string, string>) =>
    routes.map((route) => ({ operation: `GET T/${route}`, query }));
  return [
    ...each(['rows', 'count', 'estimate', 'export', 'choices']),
    ...each(['row', 'upstream', 'downstream', 'related'], { key }),
    ...each(['distribution', 'suggestions'], { attribute: 'note' }),
    ...each(['summary'], { by: 'note' }),
    ...each(['value', 'value/view', 'value/editable', 'digest'], blob),
    ...each(['value/lines', 'value/cells', 'value/events'], { ...blob, path: '/trace' }),
    ...each(['value/plane'], { ...blob, path: '/image' }),
    ...each(['value/figure'], { ...blob, path: '/figure' }),
    ...each(['value/previews'], { attribute: 'data', keys: `[${key}]` }),
    ...each(['value/differences'], { attribute: 'data', left: key, right: '{"mouse":2}' }),
    { operation: 'POST T/delete/preview', body: { where: 'mouse = 4' } },
    { operation: 'GET /history', query: { table: `${vault}.Mouse`, key: '{"mouse":5}' } },
    { operation: 'GET /history/{id}/rows', id: ids.entry, query: { change: ids.change } },
    { operation: 'GET /jobs', query: { table: `${vault}.Score` } },
    { operation: 'GET /jobs/detail', query: { table: `${vault}.Score`, id: ids.job } },
    { operation: 'GET /jobs/matrix', query: { by: `${vault}.Mouse` } },
    { operation: 'GET /runs/{id}', id: ids.failedRun },
    { operation: 'GET /runs/{id}/log', id: ids.failedRun },
    { operation: 'POST /runs/plan', body: { table: `${vault}.Score` } },
  ];
}

/** They begin in the open schema and lead into the vault. */
export function detours({ vault, open }: GuardedLab): ApiRequest[] {
  const [rig, cage] = [`${open}/Rig`, `${open}/Cage`];
  return [
    { operation: 'GET T/rows', table: cage, query: { add: `seen: note of ${vault}.Mouse` } },
    { operation: 'GET T/export', table: cage, query: { add: `seen: note of ${vault}.Mouse` } },
    { operation: 'GET T/rows', table: rig, query: { add: `last: max(note) of ${vault}.Mouse` } },
    { operation: 'GET T/count', table: rig, query: { where: `has ${vault}.Mouse(note like 'c%')` } },
    { operation: 'GET T/upstream', table: cage, query: { key: '{"cage":1}' } },
    { operation: 'GET T/downstream', table: rig, query: { key: '{"rig":1}' } },
    { operation: 'GET T/related', table: rig, query: { key: '{"rig":1}' } },
    { operation: 'POST T/delete/preview', table: rig, body: { where: 'rig = 1' } },
    { operation: 'GET /jobs/matrix', query: { by: `${open}.Rig` } },
  ];
}

/** Each needs more than SELECT. The owner can make them in this order. */
export function writes({ vault, ids }: GuardedLab, fingerprint: string): ApiRequest[] {
  const set = { note: 'changed' };
  return [
    { operation: 'POST T/delete', body: { where: 'mouse = 4', expect: fingerprint } },
    { operation: 'DELETE T/rows', query: { where: 'mouse = 3' } },
    { operation: 'POST T/rows', body: { rows: [{ mouse: 6, rig: 1, note: 'new' }] } },
    { operation: 'POST T/import', body: 'mouse,rig,note\n7,1,new\n' },
    { operation: 'PATCH T/rows', body: { key: { mouse: 2 }, set } },
    { operation: 'POST T/edit', body: { rows: [{ key: { mouse: 6 } }], set } },
    {
      operation: 'POST T/rows-for-each',
      table: `${vault}/Visit`,
      body: { parent: `${vault}.Mouse`, values: { visit: 1 } },
    },
    { operation: 'POST /history/{id}/undo', id: ids.entry },
    { operation: 'POST /jobs/actions', body: { action: 'retry', table: `${vault}.Score`, ids: [ids.job] } },
    { operation: 'POST /runs', body: { table: `${vault}.Score`, where: 'mouse = 2' } },
    { operation: 'POST /runs/{id}/cancel', id: ids.activeRun },
    { operation: 'PATCH /views/{id}', id: ids.view, body: { name: 'renamed' } },
    { operation: 'DELETE /views/{id}', id: ids.view },
  ];
}

/** Needs SELECT, and changes only what its author sees. */
export const savingAView = ({ vault }: GuardedLab): ApiRequest => ({
  operation: 'POST /views',
  body: { name: 'mine', table: `${vault}.Mouse` },
});
