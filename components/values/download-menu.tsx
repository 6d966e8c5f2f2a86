'use client';

import { Download } from 'lucide-react';
import { Button } from '@/components/ui/button';
import { Menu, MenuContent, MenuItem, MenuTrigger } from '@/components/ui/menu';
import type { DownloadFormat } from '@/lib/values/blob/views';
import { valueUrl, type Place } from './use-value';

const labels = { npy: 'NumPy (.npy)', csv: 'CSV', json: 'JSON', original: 'Original, as stored' };

export function DownloadMenu({ place, formats }: { place: Place; formats: DownloadFormat[] }) {
  const href = (format: DownloadFormat) =>
    valueUrl(place, { format, path: format === 'original' ? '' : place.path });
  if (formats.length === 1) {
    return (
      <Button size="sm" asChild>
        <a href={href(formats[0]!)} download>
          <Download /> Download
        </a>
      </Button>
    );
  }
  return (
    <Menu>
      <MenuTrigger asChild>
        <Button size="sm">
          <Download /> Download
        </Button>
      </MenuTrigger>
      <MenuContent align="end">
        {formats.map((format) => (
          <MenuItem key={format} asChild>
            <a href={href(format)} download>
              {labels[format]}
            </a>
          </MenuItem>
        ))}
      </MenuContent>
    </Menu>
  );
}
