import { promisify } from 'node:util';
import { constants, gzip } from 'node:zlib';

/** For large answers: Next compresses pages, but not what a route returns. */
export async function compressedJson(request: Request, value: unknown): Promise<Response> {
  if (!/\bgzip\b/.test(request.headers.get('accept-encoding') ?? '')) return Response.json(value);
  const body = await promisify(gzip)(JSON.stringify(value), { level: constants.Z_BEST_SPEED });
  return new Response(new Uint8Array(body), {
    headers: { 'content-type': 'application/json', 'content-encoding': 'gzip', vary: 'accept-encoding' },
  });
}
