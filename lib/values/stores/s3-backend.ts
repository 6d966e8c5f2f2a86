import type { Readable } from 'node:stream';
import {
  GetObjectCommand,
  HeadObjectCommand,
  ListObjectsV2Command,
  PutObjectCommand,
  S3Client,
  type S3ServiceException,
} from '@aws-sdk/client-s3';
import { AppError, isAppError } from '@/lib/errors';
import { singleton } from '@/lib/singleton';
import { missingFile, stepsInside } from './confine';
import type { Backend } from './types';

export interface S3Settings {
  url: string;
  bucket: string;
  region: string;
  /** Undefined lets the SDK look for them, in the end by asking the cloud's metadata service. */
  credentials?: { accessKeyId: string; secretAccessKey: string; sessionToken?: string };
}

function clientFor({ url, region, credentials }: S3Settings): S3Client {
  const clients = singleton('s3-clients', () => new Map<string, S3Client>());
  const id = JSON.stringify([url, region, credentials]);
  const host = new URL(url).hostname;
  const client =
    clients.get(id) ??
    new S3Client({
      // Amazon's global name redirects to the bucket's region, which the SDK follows only with its own endpoints.
      ...(host === 's3.amazonaws.com' ? {} : { endpoint: url, forcePathStyle: true }),
      followRegionRedirects: true,
      region,
      credentials,
      // Under `auto`, which the environment may ask for, the SDK would call the metadata service.
      defaultsMode: 'standard',
      maxAttempts: 2,
      requestHandler: { connectionTimeout: 5000, socketTimeout: 60_000 },
      // Older S3 servers refuse the checksums that the SDK adds by default.
      requestChecksumCalculation: 'WHEN_REQUIRED',
      responseChecksumValidation: 'WHEN_REQUIRED',
    });
  clients.set(id, client);
  return client;
}

export function s3Backend(name: string, settings: S3Settings, prefix: string): Backend {
  const client = clientFor(settings);
  const Bucket = settings.bucket;
  const keyOf = (path: string) => prefix + stepsInside(name, path).join('/');

  function failure(error: unknown, path: string): Error {
    if (isAppError(error)) return error;
    const { name: kind, code } = error as S3ServiceException & { code?: string };
    if (kind === 'AbortError') return new AppError('cancelled', 'The request was abandoned.');
    if (kind === 'NoSuchKey') return missingFile(name, path);
    const status = (error as Partial<S3ServiceException>).$metadata?.httpStatusCode;
    const reason = status === 403 ? 'its keys were refused, or may not list the bucket' : (code ?? kind);
    return new AppError('store_unavailable', `The S3 store ${name} cannot reach ${path} (${reason}).`);
  }

  const list: Backend['list'] = async (path, limit, abortSignal) => {
    const Prefix = `${keyOf(path)}/`;
    const entries = [];
    let ContinuationToken: string | undefined;
    do {
      const MaxKeys = Math.min(1000, limit + 1);
      const command = new ListObjectsV2Command({
        Bucket,
        Prefix,
        Delimiter: '/',
        MaxKeys,
        ContinuationToken,
      });
      const page = await client.send(command, { abortSignal }).catch((error: unknown) => {
        throw failure(error, path);
      });
      for (const { Prefix: folder = '' } of page.CommonPrefixes ?? []) {
        entries.push({ name: folder.slice(Prefix.length, -1), folder: true, bytes: null });
      }
      for (const { Key = '', Size = 0 } of page.Contents ?? []) {
        if (Key !== Prefix) entries.push({ name: Key.slice(Prefix.length), folder: false, bytes: Size });
      }
      ContinuationToken = page.NextContinuationToken;
    } while (ContinuationToken && entries.length < limit);
    return entries.slice(0, limit);
  };

  return {
    list,

    async stat(path, abortSignal) {
      try {
        const head = await client.send(new HeadObjectCommand({ Bucket, Key: keyOf(path) }), { abortSignal });
        return { folder: false, size: head.ContentLength ?? 0 };
      } catch (error) {
        if ((error as Error).name !== 'NotFound') throw failure(error, path);
        // S3 has no folders, only keys that begin alike.
        return (await list(path, 1, abortSignal)).length ? { folder: true } : null;
      }
    },

    async *read(path, start, end, abortSignal) {
      if (end <= start) return;
      try {
        const command = new GetObjectCommand({
          Bucket,
          Key: keyOf(path),
          Range: `bytes=${start}-${end - 1}`,
        });
        yield* (await client.send(command, { abortSignal })).Body as Readable;
      } catch (error) {
        throw failure(error, path);
      }
    },

    async write(path, Body) {
      await client.send(new PutObjectCommand({ Bucket, Key: keyOf(path), Body })).catch((error: unknown) => {
        throw failure(error, path);
      });
    },
  };
}
