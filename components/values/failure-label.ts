/** Says in two or three words why a value cannot be shown. */
export function failureLabel(error: unknown): string {
  const { code, details } = error as { code?: string; details?: { missing?: string } };
  if (code === 'not_found') return details?.missing === 'file' ? 'File missing' : 'Not found';
  const labels: Record<string, string> = {
    not_configured: 'Store not configured',
    store_unavailable: 'Store unreachable',
    damaged: 'Damaged',
    too_large: 'Too large',
    forbidden: 'Not allowed',
    unsupported: 'Not supported',
    conflict: 'Changed',
  };
  return labels[code ?? ''] ?? 'Not loaded';
}
