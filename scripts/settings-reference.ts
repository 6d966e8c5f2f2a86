import { z } from 'zod';
import { settingsSchema } from '@/lib/config/settings';

type JsonSchema = z.core.JSONSchema.JSONSchema;

export const REFERENCE_HEADING = '## All settings';

function rowsOf(schema: JsonSchema, prefix: string): string[] {
  if (schema.type === 'array') return rowsOf(schema.items as JsonSchema, `${prefix}[]`);
  return Object.entries((schema.properties ?? {}) as Record<string, JsonSchema>).flatMap(([key, setting]) => {
    const name = prefix ? `${prefix}.${key}` : key;
    const inner = rowsOf(setting, name);
    if (!setting.description && inner.length) return inner;
    if (!setting.description) throw new Error(`The setting ${name} has no description.`);
    const unset = schema.required?.includes(key) ? 'required' : '';
    const initial = setting.default === undefined ? unset : `\`${JSON.stringify(setting.default)}\``;
    return [`| \`${name}\` | ${initial} | ${setting.description.replaceAll('|', '\\|')} |`, ...inner];
  });
}

/** The last section of docs/configuration.md, from the schema that validates pipedeck.json. */
export function settingsReference(): string {
  const rows = rowsOf(z.toJSONSchema(settingsSchema, { io: 'input' }), '');
  return [REFERENCE_HEADING, '', '| Setting | Default | Meaning |', '| --- | --- | --- |', ...rows, ''].join(
    '\n',
  );
}
