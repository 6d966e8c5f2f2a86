import { readdirSync } from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import { operationsOf, queryParameters, type Operation, type RouteModule } from '@/lib/http/openapi';

export const ROUTES_HEADING = '## All routes';

const folder = path.resolve('app/api/v1');

async function loadOperations(): Promise<Operation[]> {
  const modules: Record<string, RouteModule> = {};
  for (const file of readdirSync(folder, { recursive: true, encoding: 'utf8' }))
    if (path.basename(file) === 'route.ts') modules[`./${file}`] = await import(path.join(folder, file));
  return operationsOf(modules);
}

function rowOf(operation: Operation): string {
  const { summary, body, accepts } = operation.handler.spec;
  const route = operation.path.replace('/tables/{schema}/{table}', 'T');
  const fields = body
    ? Object.keys(z.toJSONSchema(body, { io: 'input', unrepresentable: 'any' }).properties ?? {})
    : [];
  const takes = [
    queryParameters(operation)
      .map(({ name }) => `\`${name}\``)
      .join(' '),
    fields.length > 0 && `\`{${fields.join(', ')}}\``,
    accepts && 'a file',
  ];
  return `| \`${operation.method} ${route}\` | ${summary} | ${takes.filter(Boolean).join(', and ')} |`;
}

/** The last section of docs/api.md, from the schemas that validate the requests. */
export async function routesReference(): Promise<string> {
  const rows = (await loadOperations()).map(rowOf);
  return [
    ROUTES_HEADING,
    '',
    '| Route | What | Parameters and body |',
    '| --- | --- | --- |',
    ...rows,
    '',
  ].join('\n');
}
