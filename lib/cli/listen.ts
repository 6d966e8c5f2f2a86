import { wrongSetting } from '@/lib/config/parse';
import { whyNotListen } from '@/lib/servers/process';

export const DEFAULT_PORT = 3000;
export const DEFAULT_HOST = '127.0.0.1';
/** A long restriction travels percent-encoded in the address, and again in Referer. */
export const MAX_HEADER_BYTES = 512 * 1024;

export async function assertCanListen(port: number, host = DEFAULT_HOST): Promise<void> {
  const error = await whyNotListen(port, host);
  if (!error) return;
  if (error.code === 'EADDRINUSE') throw wrongSetting(`Port ${port} is in use. Choose another with --port.`);
  if (error.code === 'EACCES')
    throw wrongSetting(`Port ${port} needs privileges. Choose one above 1023 with --port.`);
  throw wrongSetting(`--host: expected an address of this machine, which ${host} is not (${error.code})`);
}
