import { z } from 'zod';
import { contentDisposition } from '@/lib/http/content-disposition';
import { flag, tableRoute } from '@/lib/http/route';
import { downloadValue, type Download } from '@/lib/query/value-download';
import { downloadFormats } from '@/lib/values/blob/views';
import { partParameters } from './parameters';

export const GET = tableRoute(
  {
    summary: "One row's blob, decoded, or its stored file",
    query: z.object({
      ...partParameters,
      format: z
        .enum(downloadFormats)
        .default('json')
        .describe('original is the stored bytes or file, unchanged.'),
      inline: flag().describe('Lets a browser show an image or PDF in place.'),
    }),
    produces: ['application/json', 'application/octet-stream', 'text/csv'],
  },
  async ({ context, table, query, signal }) => {
    const download = await downloadValue(context, table, query, signal);
    const headers = headersOf(download, query.inline && download.showable);
    return new Response(await bodyOf(download), { headers });
  },
);

function headersOf({ name, mediaType, size }: Download, inline: boolean): Headers {
  const headers = new Headers({
    'content-type': mediaType,
    'content-disposition': contentDisposition(name, inline),
  });
  if (size !== undefined) headers.set('content-length', String(size));
  if (inline) {
    // Browsers draw no PDF in a sandbox. Their PDF viewers keep its scripts apart from the page's origin.
    const limits =
      mediaType === 'application/pdf' ? '' : "; style-src 'unsafe-inline'; img-src data:; sandbox";
    headers.set('content-security-policy', `default-src 'none'; frame-ancestors 'self'${limits}`);
  }
  return headers;
}

/** Takes the first chunk before answering, so that what fails at once is still a proper error. */
async function bodyOf(download: Download): Promise<ReadableStream<Uint8Array>> {
  const chunks = (async function* () {
    yield* download.chunks;
  })();
  let first: IteratorResult<Uint8Array> | undefined = await chunks.next();
  return new ReadableStream({
    async pull(controller) {
      const next = first ?? (await chunks.next());
      first = undefined;
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
    cancel: async () => void (await chunks.return()),
  });
}
