import { z } from 'zod';
import { errorCodes } from '@/lib/errors';
import type { Route } from './route';

const methods = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'] as const;

export type RouteModule = Partial<Record<(typeof methods)[number], Route>>;

export interface Operation {
  method: string;
  /** Below /api/v1, with `{name}` for a segment. */
  path: string;
  handler: Route;
}

/** `files` are the route modules, by their paths below app/api/v1: `./runs/[id]/route.ts`. */
export function operationsOf(files: Record<string, RouteModule>): Operation[] {
  return Object.entries(files)
    .map(([file, handlers]) => ({
      path: file.replace(/^\.|\/route\.ts$/g, '').replace(/\[(?:\.\.\.)?(\w+)\]/g, '{$1}'),
      handlers,
    }))
    .sort((a, b) => (a.path < b.path ? -1 : 1))
    .flatMap(({ path, handlers }) =>
      methods.flatMap((method) => (handlers[method] ? { method, path, handler: handlers[method] } : [])),
    );
}

const errorResponse = z.object({
  error: z.object({ code: z.enum(errorCodes), message: z.string(), details: z.looseObject({}).optional() }),
});

const segmentMeanings: Record<string, string> = {
  schema: "The schema's name.",
  table: 'The class name, such as `Session.Trial`, or the SQL name.',
};

function jsonSchema(schema: z.ZodType, io: 'input' | 'output', place: string): z.core.JSONSchema.BaseSchema {
  const { $schema, ...converted } = z.toJSONSchema(schema, { io, unrepresentable: 'any' });
  // A recursive schema refers to itself from its own root, which here is a place inside the document.
  return JSON.parse(JSON.stringify(converted).replaceAll('"$ref":"#', `"$ref":"${place}`));
}

export function queryParameters({ handler: { spec } }: Operation) {
  const { properties = {}, required = [] } = spec.query ? jsonSchema(spec.query, 'input', '#') : {};
  return Object.entries(properties).map(([name, schema]) => ({
    name,
    in: 'query',
    required: required.includes(name),
    description: typeof schema === 'object' ? schema.description : undefined,
    schema,
  }));
}

function describe(operation: Operation) {
  const { method, path } = operation;
  const { spec } = operation.handler;
  const place = `#/paths/${encodeURI(path.replaceAll('/', '~1'))}/${method.toLowerCase()}`;
  const content = (
    schema: z.ZodType | undefined,
    io: 'input' | 'output',
    below: string,
    otherTypes: string[] = [],
  ) => ({
    ...Object.fromEntries(otherTypes.map((type) => [type, {}])),
    ...(schema && {
      'application/json': {
        schema: jsonSchema(schema, io, `${place}/${below}/content/application~1json/schema`),
      },
    }),
  });
  const segments = [...path.matchAll(/\{(\w+)\}/g)].map(([, name = '']) => ({
    name,
    in: 'path',
    required: true,
    description: segmentMeanings[name],
    schema: { type: 'string' },
  }));
  return {
    summary: spec.summary,
    description: spec.description,
    ...(spec.isPublic && { security: [] }),
    parameters: [...segments, ...queryParameters(operation)],
    ...((spec.body ?? spec.accepts) && {
      requestBody: { content: content(spec.body, 'input', 'requestBody', spec.accepts) },
    }),
    responses: {
      200: { description: 'Done', content: content(spec.response, 'output', 'responses/200', spec.produces) },
      default: { $ref: '#/components/responses/Error' },
    },
  };
}

export function openApiDocument(operations: Operation[], cookie: string): object {
  const paths: Record<string, Record<string, object>> = {};
  for (const operation of operations)
    (paths[operation.path] ??= {})[operation.method.toLowerCase()] = describe(operation);
  return {
    openapi: '3.1.0',
    info: { title: 'Pipedeck', version: '1', license: { name: 'MIT', identifier: 'MIT' } },
    servers: [{ url: '/api/v1' }],
    security: [{ basic: [] }, { cookie: [] }],
    paths,
    components: {
      securitySchemes: {
        basic: { type: 'http', scheme: 'basic', description: 'A database account.' },
        cookie: { type: 'apiKey', in: 'cookie', name: cookie },
      },
      responses: {
        Error: {
          description: 'A 4xx status when the request is at fault.',
          content: { 'application/json': { schema: jsonSchema(errorResponse, 'output', '#') } },
        },
      },
    },
  };
}
