import { spawn } from 'node:child_process';
import { CreateBucketCommand, S3Client } from '@aws-sdk/client-s3';
import { endProcess, freePort } from '@/lib/servers/process';
import { pythonEnvironment } from '@/lib/servers/python-environment';

/** A moto server on loopback, with one bucket. `store` is its DataJoint settings, less the location. */
export async function startS3() {
  const port = await freePort();
  const server = spawn(await pythonEnvironment('modern'), [
    '-m',
    'moto.server',
    '-H',
    '127.0.0.1',
    '-p',
    `${port}`,
  ]);
  await new Promise<void>((resolve, reject) => {
    let output = '';
    const listen = (chunk: Buffer) =>
      (output = (output + chunk).slice(-4000)).includes('Running on') && resolve();
    server.stdout.on('data', listen);
    server.stderr.on('data', listen);
    server.on('error', reject).on('exit', () => reject(new Error(`moto ended: ${output}`)));
  });
  const credentials = { accessKeyId: 'testing', secretAccessKey: 'testing' };
  const endpoint = `127.0.0.1:${port}`;
  const client = new S3Client({
    endpoint: `http://${endpoint}`,
    region: 'us-east-1',
    forcePathStyle: true,
    credentials,
  });
  await client.send(new CreateBucketCommand({ Bucket: 'lab' })).finally(() => client.destroy());
  return {
    store: {
      protocol: 's3',
      endpoint,
      bucket: 'lab',
      access_key: 'testing',
      secret_key: 'testing',
      secure: false,
    },
    stop: () => endProcess(server.pid!, 'SIGTERM'),
  };
}
