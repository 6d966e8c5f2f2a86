/** The header that names a download. Any text is safe as the name. */
export function contentDisposition(name: string, inline = false): string {
  const safe = name.toWellFormed().replace(/[\p{Cc}/\\:*?"<>|]/gu, '_');
  const encoded = encodeURIComponent(safe).replace(/['()]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
  const names = `filename="${safe.replace(/[^ -~]|%/g, '_')}"; filename*=UTF-8''${encoded}`;
  return `${inline ? 'inline' : 'attachment'}; ${names}`;
}
