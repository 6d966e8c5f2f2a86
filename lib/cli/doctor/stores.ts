import type { Catalog } from '@/lib/catalog/types';
import type { Config } from '@/lib/config/config';
import { isAppError, messageOf } from '@/lib/errors';
import { defaultStoreName, openStore } from '@/lib/values/stores/open-store';
import { about, type Finding } from './finding';

/** Checks each store that is configured, and each that a table uses. Nothing is written. */
export async function checkStores(config: Config, catalog: Catalog | null): Promise<Finding[]> {
  const findings: Finding[] = [];
  const file = config.files.datajoint ?? 'datajoint.json';
  const missing = new Map<string, string>();
  for (const table of Object.values(catalog?.tables ?? {}))
    for (const { name, type } of table.attributes) {
      if (type.kind !== 'blob' || type.store === null) continue;
      const store = type.store || defaultOrSetting(type.content === 'filepath');
      if (!Object.hasOwn(config.stores.byName, store))
        missing.set(store, `${table.schema}.${table.className}.${name}`);
    }
  for (const [store, attribute] of missing)
    findings.push(
      about(`Store ${store}`).problem(
        `${attribute} uses it, but it is not configured.`,
        `Add it under "stores" in ${file}.`,
      ),
    );

  for (const [name, spec] of Object.entries(config.stores.byName)) {
    const { ok, warning, problem } = about(`Store ${name}`);
    const place = [spec.endpoint, spec.bucket, spec.location].filter(Boolean).join('/');
    try {
      // That nothing is found shows that the place can be searched.
      await (await openStore(name)).stat('pipedeck-doctor', AbortSignal.timeout(15_000));
      findings.push(ok(place));
    } catch (error) {
      const message = messageOf(error);
      if (isAppError(error, 'unsupported'))
        findings.push(warning(message, 'Its rows can be browsed; fetch its values in Python.'));
      else if (isAppError(error, 'not_configured'))
        findings.push(problem(message, `Correct stores.${name} in ${file}.`));
      else if (spec.protocol === 'file')
        findings.push(
          problem(
            message,
            `Mount ${place} and let this user read it, or correct stores.${name}.location in ${file}.`,
          ),
        );
      else
        findings.push(
          problem(message, `Check the endpoint, secure, bucket and keys of stores.${name} in ${file}.`),
        );
    }
  }
  return findings.length ? findings : [about('Stores').ok('none configured')];
}

function defaultOrSetting(forFilepath: boolean): string {
  try {
    return defaultStoreName(forFilepath);
  } catch {
    return forFilepath ? 'filepath_default' : 'default';
  }
}
