import { Download } from 'lucide-react';
import { toast } from 'sonner';
import { Button } from '@/components/ui/button';
import { copyText } from '@/components/ui/clipboard';
import { Menu, MenuContent, MenuItem, MenuSeparator, MenuTrigger } from '@/components/ui/menu';
import type { Drawing } from '@/lib/diagram/drawing';
import { toMermaid } from '@/lib/diagram/mermaid';
import { messageOf } from '@/lib/errors';
import { toPng, toSvg } from './export-picture';

const mermaidOf = ({ scene, direction }: Drawing): string => toMermaid(scene, direction);

const formats = [
  { label: 'SVG', extension: 'svg', make: toSvg },
  { label: 'PNG', extension: 'png', make: toPng },
  { label: 'Mermaid', extension: 'mmd', make: (drawing: Drawing) => new Blob([mermaidOf(drawing)]) },
];

/** The browser reads the file after the click has returned. */
const keepFileMs = 60_000;

async function save(drawing: Drawing, { extension, make }: (typeof formats)[number]): Promise<void> {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(await make(drawing));
  link.download = `diagram.${extension}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), keepFileMs);
}

const report = (error: unknown): void =>
  void toast.error(`The diagram was not exported. ${messageOf(error)}`);

export function ExportMenu({ drawing }: { drawing?: Drawing }) {
  return (
    <Menu>
      <MenuTrigger asChild>
        <Button variant="ghost" size="sm" disabled={!drawing?.nodes.length}>
          <Download /> <span className="max-lg:sr-only">Export</span>
        </Button>
      </MenuTrigger>
      {drawing && (
        <MenuContent align="end">
          {formats.map((format) => (
            <MenuItem key={format.label} onSelect={() => void save(drawing, format).catch(report)}>
              Save as {format.label}
            </MenuItem>
          ))}
          <MenuSeparator />
          <MenuItem
            onSelect={() =>
              void copyText(mermaidOf(drawing)).then(() => toast.success('Copied as Mermaid'), report)
            }
          >
            Copy as Mermaid
          </MenuItem>
        </MenuContent>
      )}
    </Menu>
  );
}
