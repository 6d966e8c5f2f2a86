import type { Attribute } from '@/lib/catalog/types';
import type { Dialect } from '@/lib/db/dialect';
import { sql, type Sql } from '@/lib/db/sql';
import type { RawRow } from '@/lib/db/types';
import { readValue, selectValue } from '@/lib/values/select';
import type { Scalar, Value } from '@/lib/values/types';

/** A select list under labels of our own, since a lab's names may be too long for a server, or be `__proto__`. */
export class Selection {
  private readonly items: Sql[] = [];

  constructor(private readonly dialect: Dialect) {}

  /** Selects a value, and returns how to read it from a row of the result. */
  add(attribute: Attribute, value: Sql): (raw: RawRow) => Value {
    const label = `_${this.items.length}`;
    this.items.push(sql`${selectValue(this.dialect, attribute, value)} AS ${sql.id(label)}`);
    return (raw) => readValue(attribute, raw[label]);
  }

  /** For an attribute that is no blob. */
  addScalar(attribute: Attribute, value: Sql): (raw: RawRow) => Scalar {
    return this.add(attribute, value) as (raw: RawRow) => Scalar;
  }

  get sql(): Sql {
    return this.items.length > 0 ? sql.join(this.items) : sql`1`;
  }
}
