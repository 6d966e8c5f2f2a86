'use client';

import { parse, stringify } from 'lossless-json';
import { Button } from '@/components/ui/button';
import { Textarea } from '@/components/ui/input';
import { messageOf } from '@/lib/errors';
import type { ControlProps } from './field-frame';

interface JsonEditorProps {
  control: ControlProps;
  text: string;
  placeholder?: string;
  onChange: (text: string) => void;
}

/** Numbers keep their spelling when the text is tidied: 1.0 and 1 are different things to Python. */
function review(text: string): { tidy?: string; fault?: string } {
  try {
    return text.trim() ? { tidy: stringify(parse(text), null, 2) } : {};
  } catch (error) {
    const line = (position: string) => text.slice(0, Number(position)).split('\n').length;
    return { fault: messageOf(error).replace(/at position (\d+)/, (_, at: string) => `in line ${line(at)}`) };
  }
}

export function JsonEditor({ control, text, placeholder, onChange }: JsonEditorProps) {
  const { tidy, fault } = review(text);
  return (
    <div className="flex flex-col gap-1">
      <Textarea
        {...control}
        value={text}
        spellCheck={false}
        placeholder={placeholder ?? '{ "name": 1.5 }'}
        className="field-sizing-content max-h-96 font-mono text-xs"
        onChange={(event) => onChange(event.target.value)}
      />
      {text && (
        <div className="flex min-h-7 items-center justify-between gap-2 text-xs">
          <span className={fault ? 'text-warning' : 'text-muted'}>{fault ?? 'Valid JSON'}</span>
          {tidy && tidy !== text && (
            <Button variant="ghost" size="sm" onClick={() => onChange(tidy)}>
              Tidy
            </Button>
          )}
        </div>
      )}
    </div>
  );
}
