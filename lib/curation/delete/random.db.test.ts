import path from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { getQualifiedTable, qualifiedName, tableId } from '@/lib/catalog/lookup';
import { keysRestriction } from '@/lib/query/restriction/build';
import { openLab, targets, type Lab } from '@/testing/lab';
import { deleteRows } from './delete-rows';
import { previewDelete } from './preview';
import { undoDelete } from './undo';

const deletesPerPipeline = 6;
const seedsOfTarget = {
  'mariadb-legacy': [1, 2],
  'mariadb-modern': [11, 12],
  'mysql57-legacy': [51, 52],
  'mysql-legacy': [21, 22],
  'mysql-modern': [31, 32],
  'postgres-modern': [41, 42],
};

describe.each(targets)('random pipelines on $name', (target) => {
  let lab: Lab;

  beforeAll(async () => {
    lab = await openLab(target);
    await lab.python(
      `
      import random, sys
      sys.dont_write_bytecode = True
      sys.path.append(fixtures)
      import random_pipeline as rp

      def deleted_by_datajoint(node, keys):
          conn = dj.conn()
          conn.start_transaction()
          try:
              quiet = {"safemode": False} if dj.__version__.startswith("0.") else {"prompt": False}
              dj.Table.delete(node.table & keys, transaction=False, **quiet)
              return rp.stored(nodes)
          except dj.DataJointError as error:
              # Legacy finds children from the server's errors, and gives up on some parallel keys.
              if "maximum number of delete attempts" not in str(error):
                  raise
          finally:
              conn.cancel_transaction()
      `,
      { fixtures: path.resolve('testing/fixtures') },
    );
  });
  afterAll(() => lab.close());

  test.each(seedsOfTarget[target.name])(
    'seed %i: the cascade is the walk, and undo is exact',
    async (seed) => {
      const schemas = [lab.schema(`upper${seed}`), lab.schema(`lower${seed}`)];
      const original = await lab.python(
        'nodes = rp.build(seed, schemas); rng = random.Random(seed); result = rp.stored(nodes)',
        { seed, schemas },
      );
      const context = await lab.context();
      const stored = () => lab.python('result = rp.stored(nodes)');
      let deepest = 0;
      let comparedWithDataJoint = 0;

      for (let round = 0; round < deletesPerPipeline || comparedWithDataJoint === 0; round++) {
        const chosen = await lab.python(`
        node = rng.choice([node for node in nodes if node.rows])
        rows = rng.sample(node.rows, rng.randint(1, min(2, len(node.rows))))
        keys = [{name: row[name] for name in node.key} for row in rows]
        going = rp.walk(nodes, node, rows, True)
        needs_masters = rp.walk(nodes, node, rows, False) is None
        result = dict(
            table=f"{node.table.database}.{node.name}", keys=keys, needsMasters=needs_masters,
            counts={name: len(keys) for name, keys in going.items() if keys}, left=rp.without(nodes, going),
            leftByDataJoint=None if needs_masters else deleted_by_datajoint(node, keys),
        )`);
        const table = getQualifiedTable(context.catalog, chosen.table);
        const request = { where: keysRestriction(chosen.keys), masters: false, resultsOnly: false };
        const about = `${qualifiedName(table)} where ${request.where}`;
        if (chosen.needsMasters) {
          await expect(deleteRows(context, table, request), about).rejects.toMatchObject({
            status: 409,
            details: { needsMasters: true },
          });
          request.masters = true;
        }
        if (chosen.leftByDataJoint) {
          expect(chosen.leftByDataJoint, about).toEqual(chosen.left);
          comparedWithDataJoint++;
        }

        const countsOf = ({ tables }) =>
          Object.fromEntries(
            tables.map(({ schema, name, count }) => [
              context.catalog.tables[tableId(schema, name)].className,
              count,
            ]),
          );
        const preview = await previewDelete(context, table, request);
        expect(countsOf(preview), about).toEqual(chosen.counts);
        const deleted = await deleteRows(context, table, { ...request, expect: preview.fingerprint });
        expect(countsOf(deleted), about).toEqual(chosen.counts);
        expect(await stored(), about).toEqual(chosen.left);
        await undoDelete(context, deleted.undo);
        expect(await stored(), about).toEqual(original);
        deepest = Math.max(deepest, deleted.tables.length);
      }
      expect(deepest).toBeGreaterThan(1);
    },
  );
});
