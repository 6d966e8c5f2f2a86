import { z } from 'zod';
import type { Generation } from '@/lib/catalog/types';
import { getConfig } from '@/lib/config/config';
import { AppError } from '@/lib/errors';
import { fileBackend } from './file-backend';
import { keyPrefix } from './layout';
import type { S3Settings } from './s3-backend';
import type { Backend, Store } from './types';

// What comes from `.secrets/` is always text.
const common = z.object({
  protocol: z.string().toLowerCase(),
  location: z.string(),
  subfolding: z.array(z.int().min(0)).nullish(),
  hash_prefix: z.string().default('_hash'),
  schema_prefix: z.string().default('_schema'),
  filepath_prefix: z.string().nullish(),
  partition_pattern: z.string().nullish(),
  token_length: z.coerce.number().int().default(8),
});

const s3 = z.object({
  endpoint: z.string().min(1),
  bucket: z.string().min(1),
  access_key: z.string().nullish(),
  secret_key: z.string().nullish(),
  secure: z.union([z.boolean(), z.stringbool()]).nullish(),
});

function notConfigured(message: string): AppError {
  return new AppError('not_configured', message, { missing: 'store' });
}

function parse<Schema extends z.ZodType>(schema: Schema, name: string, spec: unknown): z.output<Schema> {
  const result = schema.safeParse(spec);
  if (result.success) return result.data;
  const keys = result.error.issues.map((issue) => String(issue.path[0]));
  throw notConfigured(`The store ${name} has no valid ${keys.join(', ')} in the DataJoint configuration.`);
}

/** The store that a bare `@` means. */
export function defaultStoreName(forFilepath: boolean): string {
  const { stores } = getConfig();
  const name = forFilepath ? stores.filepathDefault : stores.default;
  if (name) return name;
  throw notConfigured(`stores.${forFilepath ? 'filepath_default' : 'default'} is not configured.`);
}

/** `generation` is that of the attribute, which need not be that of the configuration. */
export async function openStore(name: string, generation: Generation = 'modern'): Promise<Store> {
  const { byName } = getConfig().stores;
  if (!Object.hasOwn(byName, name)) {
    throw notConfigured(
      `The store ${name} is not configured. Add it to stores in the DataJoint configuration.`,
    );
  }
  const spec = parse(common, name, byName[name]);
  return {
    ...(await backendOf(name, spec, byName[name], generation)),
    name,
    subfolding: spec.subfolding ?? null,
    hashPrefix: spec.hash_prefix,
    schemaPrefix: spec.schema_prefix,
    filepathPrefix: spec.filepath_prefix ?? null,
    partitionPattern: spec.partition_pattern ?? null,
    tokenLength: spec.token_length,
  };
}

async function backendOf(
  name: string,
  spec: z.output<typeof common>,
  given: unknown,
  generation: Generation,
): Promise<Backend> {
  if (spec.protocol === 'file') return fileBackend(name, spec.location);
  if (spec.protocol !== 's3') {
    throw new AppError(
      'unsupported',
      `The store ${name} uses ${spec.protocol}. Only file and s3 stores can be read.`,
    );
  }
  const settings = s3Settings(name, parse(s3, name, given));
  const { s3Backend } = await import('./s3-backend');
  return s3Backend(name, settings, keyPrefix(spec.location, generation));
}

/** DataJoint's configuration has no region, but a request is signed for one. */
function regionOf(url: string): string {
  const inHost = /(?:^|\.)s3[.-](?:dualstack\.)?([a-z]{2}(?:-[a-z]+)+-\d+)\./.exec(
    new URL(url).hostname,
  )?.[1];
  return inHost ?? (process.env.AWS_DEFAULT_REGION || 'us-east-1');
}

function s3Settings(name: string, spec: z.output<typeof s3>): S3Settings {
  const { stores, values } = getConfig();
  const secure = spec.secure ?? stores.generation === 'modern';
  const url = /^https?:\/\//.test(spec.endpoint)
    ? spec.endpoint
    : `${secure ? 'https' : 'http'}://${spec.endpoint}`;
  if (!URL.canParse(url))
    throw notConfigured(`The endpoint of the store ${name} is not a host or an address.`);

  const { env } = process;
  const [accessKeyId, secretAccessKey, sessionToken] =
    spec.access_key || spec.secret_key
      ? [spec.access_key, spec.secret_key]
      : [env.AWS_ACCESS_KEY_ID, env.AWS_SECRET_ACCESS_KEY, env.AWS_SESSION_TOKEN];
  const settings = { url, bucket: spec.bucket, region: regionOf(url) };
  if (accessKeyId && secretAccessKey)
    return { ...settings, credentials: { accessKeyId, secretAccessKey, sessionToken } };
  if (values.ambientAwsCredentials && !accessKeyId && !secretAccessKey) return settings;
  throw notConfigured(
    `The store ${name} needs both access_key and secret_key, or values.ambientAwsCredentials.`,
  );
}
