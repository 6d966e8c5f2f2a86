'use client';

import { Paperclip, Upload, X } from 'lucide-react';
import { useRef, useState, type ChangeEvent } from 'react';
import { api } from '@/components/api/client';
import { useCatalog } from '@/components/api/use-catalog';
import { Button } from '@/components/ui/button';
import { formatBytes } from '@/lib/format';
import { Checkbox } from '@/components/ui/input';
import { findSchema } from '@/lib/catalog/lookup';
import type { BlobType } from '@/lib/catalog/types';
import { messageOf } from '@/lib/errors';
import { tableLink } from '@/lib/links';
import { keyRestriction } from '@/lib/query/restriction/build';
import { blobInputKinds } from '@/lib/values/blob/input-kinds';
import type { EditableValue } from '@/lib/values/blob/views';
import { formatKey } from '@/lib/values/format';
import type { RowKey } from '@/lib/values/types';
import type { AttributeInputProps } from './attribute-input';
import { JsonEditor } from './json-editor';

const mostUploadBytes = 32 * 2 ** 20;

function base64Of(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).replace(/^data:.*?(;base64,|$)/, ''));
    reader.onerror = () => reject(new Error(`${file.name} could not be read.`));
    reader.readAsDataURL(file);
  });
}

/** A blob is written as JSON or uploaded; an attachment is uploaded. */
export function BlobField({
  table,
  attribute,
  type,
  value,
  onChange,
  blank,
  control,
}: AttributeInputProps & { type: BlobType }) {
  const kinds = blobInputKinds(type, findSchema(useCatalog(), table.schema)?.generation ?? null);
  const picker = useRef<HTMLInputElement>(null);
  const [failure, setFailure] = useState<string>();
  const [losses, setLosses] = useState<string[]>([]);
  const given = typeof value === 'object' && value !== null ? value : undefined;
  const json = given && 'json' in given ? given : undefined;
  const meaning = value === null ? 'NULL' : blank;
  const report = (step: Promise<void>) =>
    step.then(
      () => setFailure(undefined),
      (error) => setFailure(messageOf(error)),
    );

  async function upload({ target }: ChangeEvent<HTMLInputElement>) {
    const file = target.files?.[0];
    target.value = '';
    if (!file) return;
    if (file.size > mostUploadBytes)
      throw new Error(`${file.name} is over the limit of ${formatBytes(mostUploadBytes)}.`);
    onChange({ file: { name: file.name, base64: await base64Of(file) } });
  }

  async function editCopy(key: RowKey) {
    const query = { where: keyRestriction(key), attribute: attribute.name };
    const { json, matlab, losses } = await api<EditableValue>(tableLink(table, 'value/editable'), { query });
    setLosses(losses);
    onChange({ json, matlab });
  }

  const held =
    given && 'file' in given
      ? `${given.file.name}, ${formatBytes(Math.floor(given.file.base64.replace(/=+$/, '').length * 0.75))}`
      : given && 'copyOf' in given
        ? `The same as in ${formatKey(given.copyOf)}`
        : undefined;
  const showsEditor = kinds.json && !held;

  return (
    <div className="flex flex-col gap-1">
      {showsEditor && (
        <JsonEditor
          control={control}
          text={json?.json ?? ''}
          placeholder={meaning}
          onChange={(text) => onChange(text ? { json: text, matlab: json?.matlab } : undefined)}
        />
      )}
      <div className="flex min-h-8 flex-wrap items-center gap-2">
        {held && (
          <span className="inline-flex h-8 max-w-full items-center gap-1.5 rounded-md border bg-subtle pl-2">
            <Paperclip aria-hidden className="size-3.5 shrink-0 text-muted" />
            <span className="truncate">{held}</span>
            <Button
              variant="ghost"
              size="icon"
              aria-label={`Remove the contents of ${attribute.name}`}
              onClick={() => onChange(undefined)}
            >
              <X />
            </Button>
          </span>
        )}
        {given && 'copyOf' in given && kinds.json && (
          <Button onClick={() => report(editCopy(given.copyOf))}>Edit as JSON</Button>
        )}
        {kinds.file && (
          <>
            <input
              {...(showsEditor ? { 'aria-label': `File for ${attribute.name}` } : control)}
              ref={picker}
              type="file"
              accept={kinds.file === 'npy' ? '.npy' : undefined}
              className="peer sr-only"
              onChange={(event) => report(upload(event))}
            />
            <Button
              aria-hidden
              tabIndex={-1}
              size={showsEditor ? 'sm' : 'md'}
              className="outline-accent peer-focus-visible:outline-2"
              onClick={() => picker.current?.click()}
            >
              <Upload />{' '}
              {kinds.file === 'npy' ? 'Upload .npy' : held ? 'Choose another file' : 'Choose a file'}
            </Button>
          </>
        )}
        {!kinds.file && !held && (
          <span className="text-muted">
            Python code encodes this attribute, so it is entered from Python.
          </span>
        )}
        {!held && !showsEditor && meaning && <span className="text-muted">{meaning}</span>}
        {json && kinds.matlab && (
          <Checkbox
            label="Readable by MATLAB"
            checked={json.matlab ?? false}
            onChange={({ target }) => onChange({ ...json, matlab: target.checked })}
          />
        )}
        {attribute.nullable && meaning !== 'NULL' && (
          <Button variant="ghost" size="sm" onClick={() => onChange(null)}>
            Set to NULL
          </Button>
        )}
      </div>
      {json && losses.length > 0 && (
        <p role="status" className="text-xs text-warning">
          Saved from JSON, it will differ from the original: {losses.join('; ')}
        </p>
      )}
      {failure && (
        <p role="alert" className="text-xs text-danger">
          {failure}
        </p>
      )}
    </div>
  );
}
