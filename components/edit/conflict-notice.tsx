import { valueIn, type Draft } from '@/components/forms/draft';
import { Button } from '@/components/ui/button';
import { Notice } from '@/components/ui/notice';
import { SimpleTable, Td, Th } from '@/components/ui/simple-table';
import { ValueText } from '@/components/ui/value-text';
import type { EditConflict } from '@/lib/curation/update/types';
import { formatKey } from '@/lib/values/format';
import type { Row } from '@/lib/values/types';

interface ConflictNoticeProps {
  conflicts: (EditConflict & { seen: Row })[];
  /** Only the attributes that this person changed. */
  mine: Draft;
  showsKeys: boolean;
  onKeepMine: () => void;
  onDiscardMine: () => void;
}

export function ConflictNotice({
  conflicts,
  mine,
  showsKeys,
  onKeepMine,
  onDiscardMine,
}: ConflictNoticeProps) {
  const own = (name: string) => {
    if (!Object.hasOwn(mine, name)) return <span className="text-muted">not changed</span>;
    const value = valueIn(mine, name) ?? null;
    return (
      <ValueText value={typeof value === 'object' && value !== null ? { blob: true, bytes: null } : value} />
    );
  };
  return (
    <Notice tone="danger" title="Someone else changed this meanwhile, so nothing was saved">
      <SimpleTable label="Both versions" className="my-2 max-h-56 rounded-md border bg-surface">
        <thead>
          <tr>
            {showsKeys && <Th>Row</Th>}
            <Th>Attribute</Th>
            <Th>Was</Th>
            <Th>Theirs</Th>
            <Th>Yours</Th>
          </tr>
        </thead>
        <tbody>
          {conflicts.flatMap(({ key, attributes, seen, current }) =>
            attributes.map((name) => (
              <tr key={JSON.stringify([key, name])}>
                {showsKeys && <Td>{formatKey(key)}</Td>}
                <Td className="font-medium whitespace-nowrap">{name}</Td>
                <Td className="text-muted">
                  <ValueText value={seen[name]} />
                </Td>
                <Td>
                  <ValueText value={current[name]} />
                </Td>
                <Td>{own(name)}</Td>
              </tr>
            )),
          )}
        </tbody>
      </SimpleTable>
      <div className="flex flex-wrap gap-2">
        <Button size="sm" onClick={onKeepMine}>
          Go on with my changes
        </Button>
        <Button size="sm" onClick={onDiscardMine}>
          Keep theirs
        </Button>
      </div>
    </Notice>
  );
}
