import { z } from 'zod';
import type { Catalog } from './types';

const tableReference = z.object({ schema: z.string(), name: z.string() });

/** The catalog as the API promises it. */
export const catalogListing = z.object({
  version: z.string().describe('Changes when the structure or the privileges do.'),
  tables: z.array(
    tableReference.extend({
      className: z.string(),
      tier: z.enum(['manual', 'lookup', 'imported', 'computed', 'part', 'unknown']),
      comment: z.string(),
      master: z.string().nullable().describe("The SQL name of a part's master."),
      primaryKey: z.array(z.string()),
      attributes: z.array(
        z.object({
          name: z.string(),
          type: z.string().describe('As declared in DataJoint.'),
          inKey: z.boolean(),
          nullable: z.boolean(),
          default: z.string().nullable(),
          autoIncrement: z.boolean(),
          comment: z.string(),
        }),
      ),
      indexes: z.array(z.object({ name: z.string(), attributes: z.array(z.string()), unique: z.boolean() })),
      rowEstimate: z.number().nullable(),
    }),
  ),
  foreignKeys: z.array(
    z.object({
      name: z.string(),
      child: tableReference,
      parent: tableReference,
      attributes: z.array(z.object({ child: z.string(), parent: z.string() })),
      primary: z.boolean(),
      multi: z.boolean(),
      renamed: z.boolean(),
      nullable: z.boolean(),
      unique: z.boolean(),
    }),
  ),
});

export function listCatalog({ version, tables, foreignKeys }: Catalog): z.output<typeof catalogListing> {
  return {
    version,
    tables: Object.values(tables).map((table) => ({
      schema: table.schema,
      name: table.name,
      className: table.className,
      tier: table.tier,
      comment: table.comment,
      master: (table.master && tables[table.master]?.name) ?? null,
      primaryKey: table.primaryKey,
      attributes: table.attributes.map((attribute) => ({
        name: attribute.name,
        type: attribute.declaredType,
        inKey: attribute.inKey,
        nullable: attribute.nullable,
        default:
          attribute.default &&
          (attribute.default.kind === 'now' ? 'CURRENT_TIMESTAMP' : attribute.default.text),
        autoIncrement: attribute.autoIncrement,
        comment: attribute.comment,
      })),
      indexes: table.indexes,
      rowEstimate: table.rowEstimate,
    })),
    foreignKeys: foreignKeys.flatMap((key) => {
      const [child, parent] = [tables[key.child], tables[key.parent]];
      if (!child || !parent) return [];
      return {
        ...key,
        child: { schema: child.schema, name: child.name },
        parent: { schema: parent.schema, name: parent.name },
      };
    }),
  };
}
