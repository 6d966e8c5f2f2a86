import { Code, Download, Link2, Share } from 'lucide-react';
import { useState } from 'react';
import { apiUrl } from '@/components/api/client';
import { Button } from '@/components/ui/button';
import { copyAndSay } from '@/components/ui/copy-and-say';
import { Menu, MenuContent, MenuItem, MenuLabel, MenuSeparator, MenuTrigger } from '@/components/ui/menu';
import { plural } from '@/lib/format';
import { tableLink, withParameters } from '@/lib/links';
import type { ExportFormat } from '@/lib/query/types';
import { CodeDialog } from './code-dialog';
import { standaloneParameters, type TableQuery } from './use-table-query';

const formats: [ExportFormat, string][] = [
  ['csv', 'CSV'],
  ['xlsx', 'Excel workbook'],
  ['jsonl', 'JSON Lines'],
];

/** Takes the query elsewhere: as a link, as code, or as a file. `count` is null while unknown. */
export function ShareMenu({ query, count }: { query: TableQuery; count: number | null }) {
  const [showingCode, setShowingCode] = useState(false);
  const { table, add, where, parameters } = query;
  const request = { where, add, sort: parameters.sort, columns: parameters.columns };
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
            <MenuItem key={format} asChild>
              <a download href={apiUrl(tableLink(table, 'export'), { ...request, format })}>
                <Download /> {label}
              </a>
            </MenuItem>
          ))}
        </MenuContent>
      </Menu>
      {showingCode && <CodeDialog table={table} query={request} onClose={() => setShowingCode(false)} />}
    </>
  );
}
