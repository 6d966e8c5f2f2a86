import { startsWith } from './format';

const signatures: [mediaType: string, ...marks: [text: string, at: number][]][] = [
  ['image/png', ['\x89PNG\r\n\x1a\n', 0]],
  ['image/jpeg', ['\xff\xd8\xff', 0]],
  ['image/gif', ['GIF87a', 0]],
  ['image/gif', ['GIF89a', 0]],
  ['image/webp', ['RIFF', 0], ['WEBP', 8]],
  ['image/bmp', ['BM', 0], ['\0\0\0\0', 6]],
  ['application/pdf', ['%PDF-', 0]],
];

/** The type under which a browser may show a file in place. Its name alone never earns it one, except for SVG. */
export function inlineMediaType(head: Uint8Array, name: string | null): string | null {
  const found = signatures.find(([, ...marks]) => marks.every(([text, at]) => startsWith(head, text, at)));
  if (found) return found[0];
  return /\.svg$/i.test(name ?? '') && textOf(head)?.includes('<svg') ? 'image/svg+xml' : null;
}

/** Null unless the bytes are UTF-8 text. They may end in the middle of a character. */
export function textOf(head: Uint8Array): string | null {
  if (head.some((byte) => byte < 9 || (byte > 13 && byte < 26))) return null;
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(head, { stream: true });
  } catch {
    return null;
  }
}

export function hexDump(bytes: Uint8Array): string {
  return Array.from({ length: Math.ceil(bytes.length / 16) }, (_, line) => {
    const row = [...bytes.subarray(line * 16, line * 16 + 16)];
    const hex = row.map((byte) => byte.toString(16).padStart(2, '0')).join(' ');
    const letters = row.map((byte) => (byte >= 32 && byte < 127 ? String.fromCharCode(byte) : '·')).join('');
    return `${(line * 16).toString(16).padStart(6, '0')}  ${hex.padEnd(47)}  ${letters}`;
  }).join('\n');
}
