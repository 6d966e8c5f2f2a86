import { api } from '@/components/api/client';
import { tableLink, type TableAddress } from '@/lib/links';
import type { PreviewResult } from '@/lib/values/blob/views';
import type { RowKey } from '@/lib/values/types';

interface Wish {
  route: string;
  key: string;
  signal: AbortSignal;
  resolve: (preview: PreviewResult) => void;
  reject: (error: unknown) => void;
}

const keysAtOnce = 16;
const maxUrlLength = 6000;
/** Of the six connections that a browser allows, the rest are left for rows. */
const requestsAtOnce = 2;
/** Rows that only fly past are gone again by then. */
const gatherMs = 60;

let wishes: Wish[] = [];
let running = 0;
let timer: ReturnType<typeof setTimeout> | undefined;

/** Gathers the cells of one column into few requests, and drops those that have left the screen. */
export function loadPreview(table: TableAddress, attribute: string, key: RowKey, signal: AbortSignal) {
  return new Promise<PreviewResult>((resolve, reject) => {
    const route = tableLink(table, 'value/previews', { attribute });
    wishes.push({ route, key: JSON.stringify(key), signal, resolve, reject });
    timer ??= setTimeout(() => {
      timer = undefined;
      sendWishes();
    }, gatherMs);
  });
}

function sendWishes(): void {
  wishes = wishes.filter((wish) => !wish.signal.aborted);
  while (wishes.length && running < requestsAtOnce) {
    const { route } = wishes[0]!;
    let length = 0;
    const batch = wishes
      .filter((wish) => wish.route === route)
      .slice(0, keysAtOnce)
      .filter((wish, index) => (length += encodeURIComponent(wish.key).length) < maxUrlLength || index === 0);
    wishes = wishes.filter((wish) => !batch.includes(wish));
    running++;
    api<{ previews: PreviewResult[] }>(route, {
      query: { keys: `[${batch.map((wish) => wish.key).join()}]` },
    })
      .then(({ previews }) => batch.forEach((wish, index) => wish.resolve(previews[index]!)))
      .catch((error: unknown) => batch.forEach((wish) => wish.reject(error)))
      .finally(() => {
        running--;
        sendWishes();
      });
  }
}
