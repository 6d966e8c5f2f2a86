/** Browsers have `navigator.clipboard` only on HTTPS and localhost, and many labs serve plain HTTP. */
export async function copyText(text: string): Promise<void> {
  if (window.isSecureContext) return navigator.clipboard.writeText(text);
  const fill = (event: ClipboardEvent): void => {
    event.clipboardData?.setData('text/plain', text);
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  window.addEventListener('copy', fill, { capture: true });
  const copied = document.execCommand('copy');
  window.removeEventListener('copy', fill, { capture: true });
  if (!copied) throw new Error('The browser did not allow copying.');
}
