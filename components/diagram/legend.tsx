import { BookOpen } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { Kbd } from '@/components/ui/kbd';
import { Popover, PopoverContent, PopoverTrigger } from '@/components/ui/popover';
import { tierLabels, tierMeanings } from '@/components/ui/tier-icon';
import type { Tier } from '@/lib/catalog/types';
import { curveThrough } from '@/lib/diagram/layout/geometry';
import { renameSize, tableShape } from '@/lib/diagram/measure';
import type { Scene, SceneEdge } from '@/lib/diagram/scene';
import { EdgeShape, type EdgeLook } from './shapes/edge-shape';
import { CountNote, StatusNote } from './shapes/note-shapes';
import { TableShape } from './shapes/table-shape';

const tiers: Tier[] = ['manual', 'lookup', 'imported', 'computed', 'part', 'unknown'];

const lines: { look: EdgeLook; name: string; meaning: string }[] = [
  { look: { line: 'thick' }, name: 'One to one', meaning: "the parent's key is the child's whole key" },
  { look: { line: 'thin' }, name: 'One to many', meaning: "the parent's key is part of the child's key" },
  { look: { line: 'dashed' }, name: 'Reference', meaning: "outside the child's primary key" },
  { look: { line: 'dashed', nullable: true }, name: 'Nullable', meaning: 'a child may have no parent' },
  { look: { line: 'dashed', unique: true }, name: 'Unique', meaning: 'no two children share a parent' },
  { look: { line: 'thin', renamed: true }, name: 'Renamed', meaning: 'the key has a new name in the child' },
  { look: { line: 'bundle' }, name: 'Bundle', meaning: 'all keys to or from a collapsed schema' },
];

const shortcuts = [
  ['Arrows', 'move between tables'],
  ['Space', 'select or expand'],
  ['Enter', 'open the rows (or double-click)'],
  ['Shift-click', 'paths from the selected table'],
  ['C', 'collapse the schema'],
  ['F', 'fit'],
];

function TableSample({
  tier,
  label,
  underlined,
  scale,
}: {
  tier: Tier;
  label: string;
  underlined?: boolean;
  scale: number;
}) {
  const { width, height } = tableShape(tier, label);
  return (
    <svg
      width={(width + 2) * scale}
      height={(height + 2) * scale}
      viewBox={`-1 -1 ${width + 2} ${height + 2}`}
      role="img"
      aria-label={label}
    >
      <TableShape tier={tier} label={label} underlined={underlined} />
    </svg>
  );
}

function LineSample({ look, width }: { look: EdgeLook; width: number }) {
  const curve = curveThrough([0, width].map((x) => ({ x, y: 10 })));
  const size = renameSize('name');
  const labelRect = look.renamed ? { x: (width - size.width) / 2, y: 1, ...size } : undefined;
  return (
    <svg width={width} height={20} aria-hidden>
      <EdgeShape curve={curve} label="name" labelRect={labelRect} {...look} />
    </svg>
  );
}

const sampleStatus = { share: 0.6, assumed: false, running: 0, errors: 2, text: '' };

function NoteSample({ children }: { children: ReactNode }) {
  return (
    <svg width={92} height={22} aria-hidden>
      {children}
    </svg>
  );
}

function Entry({ sample, children }: { sample: ReactNode; children: ReactNode }) {
  return (
    <li className="grid min-h-9.5 grid-cols-[6rem_1fr] items-center gap-3">
      <span className="justify-self-center">{sample}</span>
      <span>{children}</span>
    </li>
  );
}

/** The notation at a glance, and in full behind a button. */
export function Legend({ scene }: { scene: Scene }) {
  const drawn = (kind: SceneEdge['kind']) => scene.edges.some((edge) => edge.kind === kind);
  const atAGlance = [
    ...(drawn('key') ? lines.slice(0, 3) : []),
    ...(drawn('bundle') ? [{ look: { line: 'bundle' } as const, name: 'between schemas' }] : []),
  ];
  return (
    <div role="group" aria-label="Legend" className="flex min-w-0 items-center gap-3">
      <div className="flex h-8 flex-wrap items-center justify-end gap-x-3 overflow-hidden text-xs text-muted">
        <span className="h-8" />
        <span className="flex h-8 items-center gap-1.5">
          {tiers.slice(0, -1).map((tier) => (
            <TableSample key={tier} tier={tier} label={tierLabels[tier]} scale={0.72} />
          ))}
        </span>
        {atAGlance.map(({ look, name }) => (
          <span key={name} className="flex h-8 items-center gap-1.5 whitespace-nowrap">
            <LineSample look={look} width={23} /> {name.toLowerCase()}
          </span>
        ))}
      </div>
      <Popover>
        <PopoverTrigger asChild>
          <Button variant="ghost" size="sm">
            <BookOpen /> Legend
          </Button>
        </PopoverTrigger>
        <PopoverContent
          aria-label="How to read the diagram"
          side="top"
          align="end"
          className="grid w-200 gap-x-6 gap-y-3 p-4 text-xs md:grid-cols-2"
        >
          <section>
            <h2 className="mb-1 text-sm font-semibold">Tables</h2>
            <ul>
              {tiers.map((tier) => (
                <Entry key={tier} sample={<TableSample tier={tier} label={tierLabels[tier]} scale={0.8} />}>
                  {tierMeanings[tier]}
                </Entry>
              ))}
              <Entry sample={<TableSample tier="manual" label="Underlined" underlined scale={0.8} />}>
                Adds an attribute of its own to the primary key
              </Entry>
            </ul>
          </section>
          <section>
            <h2 className="mb-1 text-sm font-semibold">Foreign keys, from parent to child</h2>
            <ul>
              {lines.map(({ look, name, meaning }) => (
                <Entry key={name} sample={<LineSample look={look} width={84} />}>
                  <b className="font-semibold">{name}:</b> {meaning}
                </Entry>
              ))}
            </ul>
          </section>
          <ul aria-label="Notes" className="grid gap-x-6 border-t pt-2 md:col-span-2 md:grid-cols-2">
            <Entry
              sample={
                <NoteSample>
                  <StatusNote status={sampleStatus} node={{ width: 82, height: 9 }} />
                </NoteSample>
              }
            >
              How much has been populated, and the jobs that are running or have failed
            </Entry>
            <Entry
              sample={
                <NoteSample>
                  <g transform="translate(0 13)">
                    <CountNote text="12" node={{ width: 50, height: 0 }} />
                  </g>
                </NoteSample>
              }
            >
              Rows that belong to the row that is kept as the context
            </Entry>
          </ul>
          <ul
            aria-label="Shortcuts"
            className="flex flex-wrap gap-x-4 gap-y-1.5 border-t pt-3 text-muted md:col-span-2"
          >
            {shortcuts.map(([key, action]) => (
              <li key={key}>
                <Kbd>{key}</Kbd> {action}
              </li>
            ))}
          </ul>
        </PopoverContent>
      </Popover>
    </div>
  );
}
