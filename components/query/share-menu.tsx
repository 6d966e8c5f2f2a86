import { Code, Download, Link2, Share } from 'lucide-react';
import { useState } from 'react';
import { toast } from 'sonner';
import { apiResponse, apiUrl } from '@/components/api/client';
import { Button } from '@/components/ui/button';
import { copyAndSay } from '@/components/ui/copy-and-say';
import { Menu, MenuContent, MenuItem, MenuLabel, MenuSeparator, MenuTrigger } from '@/components/ui/menu';
import type { Table } from '@/lib/catalog/types';
import { messageOf } from '@/lib/errors';
import { plural } from '@/lib/format';
import { tableLink, withParameters } from '@/lib/links';
import type { ExportFormat, ExportRequest, SavedView } from '@/lib/query/types';
import { CodeDialog } from './code-dialog';
import { standaloneParameters, type TableQuery } from './use-table-query';

const formats: [ExportFormat, string][] = [
  ['csv', 'CSV'],
  ['xlsx', 'Excel workbook'],
  ['jsonl', 'JSON Lines'],
];

async function download(table: Table, request: ExportRequest): Promise<void> {
  const path = tableLink(table, 'export');
  const waiting = toast.loading('Preparing the export…');
  try {
    await apiResponse(path, { query: { ...request, dryRun: true } });
    Object.assign(document.createElement('a'), { href: apiUrl(path, request), download: '' }).click();
    toast.dismiss(waiting);
  } catch (error) {
    toast.error(messageOf(error), { id: waiting, duration: 15_000 });
  }
}

interface ShareMenuProps {
  query: TableQuery;
  page: SavedView['page'];
  /** Null while unknown. */
  count: number | null;
}

/** Takes the query elsewhere: as a link, as code, or as a file. */
export function ShareMenu({ query, page, count }: ShareMenuProps) {
  const [showingCode, setShowingCode] = useState(false);
  const { table, add, where, parameters } = query;
  const request = { where, add, sort: parameters.sort, columns: parameters.columns };
  const summary = page === 'summary' && { where, add, by: parameters.by, measures: parameters.measures };
  const link = () => location.origin + withParameters(location.pathname, standaloneParameters(query));

  return (
    <>
      <Menu>
        <MenuTrigger asChild>
          <Button size="sm" variant="ghost" title="Link, code and export">
            <Share /> <span className="max-xl:sr-only">Share</span>
          </Button>
        </MenuTrigger>
        <MenuContent align="end" className="min-w-56">
          <MenuItem onSelect={() => copyAndSay(link(), 'Copied the link')}>
            <Link2 /> Copy link
          </MenuItem>
          <MenuItem onSelect={() => setShowingCode(true)}>
            <Code /> Copy as code…
          </MenuItem>
          <MenuSeparator />
          <MenuLabel>Export {count === null ? 'all matching rows' : plural(count, 'row')}</MenuLabel>
          {formats.map(([format, label]) => (
            <MenuItem key={format} onSelect={() => download(table, { ...request, format })}>
              <Download /> {label}
            </MenuItem>
          ))}
        </MenuContent>
      </Menu>
      {showingCode && (
        <CodeDialog table={table} query={summary || request} onClose={() => setShowingCode(false)} />
      )}
    </>
  );
}
