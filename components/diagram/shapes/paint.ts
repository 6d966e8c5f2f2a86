/** Shapes are painted with attributes and not classes, so that an exported picture needs no style sheet. */
export const paint = (token: string): string => `var(--color-${token})`;

/** An opaque blend: lines that share a stretch must not darken each other. */
export const blend = (token: string, percent: number, base = 'canvas'): string =>
  `color-mix(in srgb, ${paint(token)} ${percent}%, ${paint(base)})`;

export const lineColour = blend('muted', 68);
export const renameColour = paint('chart-2');
