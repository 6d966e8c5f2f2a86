const registry = ((globalThis as { pipedeck?: Map<string, unknown> }).pipedeck ??= new Map());

/** One value for the whole process. A module variable would exist once for each of Next's bundles. */
export function singleton<T>(name: string, create: () => T): T {
  if (!registry.has(name)) registry.set(name, create());
  return registry.get(name) as T;
}
