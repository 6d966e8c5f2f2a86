import type { Tier } from '@/lib/catalog/types';
import { plural } from '@/lib/format';
import { lineStyle, renamedAttributes } from './notation';
import type { Scene, SceneEdge, TableNode } from './scene';

const tierStyles: Record<Tier, { open: string; close: string; style: string }> = {
  manual: { open: '[', close: ']', style: 'fill:#e3f5e8,stroke:#2b7a46' },
  lookup: { open: '[[', close: ']]', style: 'fill:#eeeff1,stroke:#767b85' },
  imported: { open: '([', close: '])', style: 'fill:#e2eefc,stroke:#2a66b8' },
  computed: { open: '((', close: '))', style: 'fill:#fde8e6,stroke:#bd3a30' },
  part: { open: '(', close: ')', style: 'fill:#ffffff,stroke:#c4c7cd' },
  unknown: { open: '{{', close: '}}', style: 'fill:#fdf5d6,stroke:#94740a' },
};

const lines = { thick: '===', thin: '---', dashed: '-.-' };

/** Mermaid reads markup and Markdown in labels, so all but plain characters go as its entity codes. */
function escaped(text: string): string {
  return text.replace(/[^\p{L}\d .,=]/gu, (character, at: number) =>
    character === '_' && /[\p{L}\d]_[\p{L}\d]/u.test(text.slice(at - 1, at + 2))
      ? character
      : `#${character.codePointAt(0)};`,
  );
}

/** The scene as a Mermaid flowchart. Stubs are left out, since nothing there can expand them. */
export function toMermaid(scene: Scene, direction: 'down' | 'right'): string {
  const ids = new Map(scene.nodes.map((node, index) => [node.id, `n${index}`]));
  const text = [`flowchart ${direction === 'down' ? 'TB' : 'LR'}`];
  const tables = scene.nodes.filter((node) => node.kind === 'table');

  [...new Set(tables.map((node) => node.schema))].forEach((schema, index) => {
    text.push(`  subgraph s${index}["${escaped(schema)}"]`);
    for (const node of tables) if (node.schema === schema) text.push(`    ${ids.get(node.id)}${shape(node)}`);
    text.push('  end');
  });
  for (const node of scene.nodes) {
    if (node.kind !== 'schema') continue;
    const count = plural(node.tables.length, 'table');
    text.push(`  ${ids.get(node.id)}[("${escaped(node.schema)}, ${count}")]`);
  }
  for (const edge of scene.edges) {
    if (edge.kind !== 'stub') text.push(`  ${ids.get(edge.from)} ${line(edge)} ${ids.get(edge.to)}`);
  }
  for (const tier of new Set(tables.map((node) => node.table.tier))) {
    text.push(`  classDef ${tier} ${tierStyles[tier].style},color:#1c1f26`);
  }
  return `${text.join('\n')}\n`;
}

function shape({ table, underlined }: TableNode): string {
  const { open, close } = tierStyles[table.tier];
  const name = escaped(table.className);
  return `${open}"${underlined ? `<u>${name}</u>` : name}"${close}:::${table.tier}`;
}

function line({ kind, keys: [key] }: SceneEdge): string {
  if (kind !== 'key' || !key) return lines.thin;
  const notes = [
    ...renamedAttributes(key).map(({ child, parent }) => `${child}=${parent}`),
    ...(['nullable', 'unique'] as const).filter((option) => key[option]),
  ];
  return lines[lineStyle(key)] + (notes.length > 0 ? `|"${escaped(notes.join(', '))}"|` : '');
}
