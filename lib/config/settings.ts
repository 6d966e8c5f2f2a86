import { z } from 'zod';
import { parseSettings } from './parse';
import { curation } from './sections/curation';
import { database } from './sections/database';
import { pipelines } from './sections/pipelines';
import { runs } from './sections/runs';
import { signIn } from './sections/sign-in';
import { values } from './sections/values';
import { web } from './sections/web';

/** The contents of pipedeck.json. */
export const settingsSchema = z.strictObject({
  database: database.prefault({}),
  signIn: signIn.prefault({}),
  web: web.prefault({}),
  pipelines: pipelines.prefault([]),
  runs: runs.prefault({}),
  values: values.prefault({}),
  curation: curation.prefault({}),
});

export type Settings = z.output<typeof settingsSchema>;
export type SettingsInput = z.input<typeof settingsSchema>;

export function readSettings(json: unknown, source = 'pipedeck.json'): Settings {
  return parseSettings(settingsSchema, json, source);
}
