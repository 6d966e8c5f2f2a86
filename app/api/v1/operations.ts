import { operationsOf, type Operation, type RouteModule } from '@/lib/http/openapi';

/** Found by their files, so that no route can be left out of the document or the tests. */
export async function loadOperations(): Promise<Operation[]> {
  const loaders = Object.entries(import.meta.glob('./**/route.ts'));
  const modules = await Promise.all(
    loaders.map(async ([file, load]) => [file, (await load()) as RouteModule] as const),
  );
  return operationsOf(Object.fromEntries(modules));
}
