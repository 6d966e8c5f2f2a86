import type { Catalog, Tier } from '@/lib/catalog/types';

export interface OutlineTable {
  className: string;
  tier: Tier;
  parts?: string[];
}

export interface OutlineSchema {
  name: string;
  tables: OutlineTable[];
}

/** The little of the catalog that the sidebar needs, which is sent with every page. */
export interface Outline {
  version: string;
  schemas: OutlineSchema[];
}

export function outlineOf({ version, schemas, tables }: Catalog): Outline {
  return {
    version,
    schemas: schemas.map((schema) => ({
      name: schema.name,
      tables: schema.tables.flatMap((id) => {
        const table = tables[id];
        if (!table || table.master) return [];
        const parts = table.parts.flatMap((part) => tables[part]?.className ?? []);
        return { className: table.className, tier: table.tier, ...(parts.length > 0 && { parts }) };
      }),
    })),
  };
}
