import type { SqlTable } from '@/lib/db/introspection';
import type { Sketch } from './sketch';

const topics =
  `lab colony session surgery behavior video ephys imaging opto histology pose sorting lfp photometry
  stimulus tuning sleep atlas decoding population pupil reward ripple tracking connectome patch virus fmri
  model report`.split(/\s+/);
const things = `probe scan trial unit mask trace event field channel frame cluster region epoch spike cell
  waveform marker block site template`.split(/\s+/);
const aspects = `info quality summary alignment curation fit score map average selection set task result
  statistics`.split(/\s+/);
const measures = 'duration rate depth gain offset threshold latency amplitude count width notes'.split(' ');

export const tablesPerSchema = 20;

/** MySQL allows 16 attributes in a key; real pipelines stay well below. */
const longestKey = 9;

/**
 * A synthetic pipeline shaped like a large lab's: a few schemas that all others refer to, and modules that build
 * on one or two earlier ones, with every tier, parts, and secondary and renamed keys. Always the same for a seed.
 */
export function largePipeline(schemaCount: number, prefix = '', seed = 1): Sketch[] {
  let state = seed;
  const random = (): number => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
  const pick = <T>(items: T[]): T => items[Math.floor(random() * items.length)] as T;
  const sketches: Sketch[] = [];
  const keyOf = new Map<string, Set<string>>();
  const outputs: string[][] = [];
  const people = `${prefix}${topics[0]}.user`;

  const add = (id: string, parents: string[], own: string[], references: string[]): void => {
    const key = new Set([...parents.flatMap((parent) => [...(keyOf.get(parent) ?? [])]), ...own]);
    const attributes = [...new Set([pick(measures), pick(measures), pick(measures), pick(measures)])];
    keyOf.set(id, key);
    sketches.push({
      id,
      comment: `synthetic ${pick(aspects)} of each ${pick(things)}`,
      key: [...parents.map((parent) => `-> ${parent}`), ...own],
      rest: [...references, ...attributes.map((name) => `${pick(things)}_${name} # the measured ${name}`)],
    });
  };
  add(people, [], ['user_id'], []);

  for (let index = 0; index < schemaCount; index++) {
    const round = Math.floor(index / topics.length);
    const schema = `${prefix}${topics[index % topics.length]}${round || ''}`;
    const upstream = index < 3 ? outputs.slice(-1) : [pick(outputs.slice(2)), pick(outputs)];
    const [masters, lookups, names] = [[] as string[], [] as string[], new Set<string>()];

    while (sketches.length < (index + 1) * tablesPerSchema) {
      const name = `${pick(things)}_${pick(aspects)}`;
      if (names.has(name)) continue;
      names.add(name);
      const own = `${name}_${index}_id`;
      const previous = masters.at(-1);
      if (lookups.length < 3) {
        lookups.push(`${schema}.#${name}`);
        add(`${schema}.#${name}`, [], [own], []);
      } else if (previous && masters.length > 3 && random() < 0.2) {
        add(`${previous}__${name}`, [previous], [`${name}_number`], []);
      } else {
        const source =
          masters.length < 2 || random() < 0.08 ? upstream[masters.length % upstream.length] : undefined;
        const parent = pick(source ?? masters.slice(-7)) as string | undefined;
        const hasRoom = !parent || (keyOf.get(parent)?.size ?? 0) < longestKey;
        const tier = masters.length < 4 ? '' : masters.length < 6 ? '_' : '__';
        const lookup = pick(lookups);
        const inKey = tier === '__' && hasRoom && random() < 0.2;
        const references = [
          ...(!inKey && random() < 0.2 ? [`-> ${lookup}`] : []),
          ...(tier === '' && random() < 0.2 ? [`-> ${people} as curator nullable`] : []),
        ];
        const parents = [...(parent ? [parent] : []), ...(inKey ? [lookup] : [])];
        masters.push(`${schema}.${tier}${name}`);
        add(`${schema}.${tier}${name}`, parents, tier === '' && hasRoom ? [own] : [], references);
      }
    }
    outputs.push(masters.slice(0, 6));
  }
  return sketches;
}

/** MySQL's statement for a table, as DataJoint would write it. */
export function createStatement({
  schema,
  name,
  comment,
  columns,
  primaryKey,
  foreignKeys,
}: SqlTable): string {
  const list = (names: string[]): string => names.map((one) => `\`${one}\``).join(',');
  const lines = [
    ...columns.map(
      (one) => `\`${one.name}\` ${one.type} ${one.nullable ? '' : 'NOT '}NULL COMMENT '${one.comment}'`,
    ),
    `PRIMARY KEY (${list(primaryKey)})`,
    ...foreignKeys.map(
      (key) =>
        `FOREIGN KEY (${list(key.columns.map(({ child }) => child))})
         REFERENCES \`${key.parentSchema}\`.\`${key.parentName}\` (${list(key.columns.map(({ parent }) => parent))})
         ON UPDATE CASCADE ON DELETE RESTRICT`,
    ),
  ];
  return `CREATE TABLE \`${schema}\`.\`${name}\` (${lines.join(',')}) ENGINE=InnoDB COMMENT '${comment}'`;
}
