export interface Line {
  label: string;
  x: number[];
  y: (number | null)[];
}

/**
 * Puts lines on one shared x, as uPlot needs. Undefined is no point there; null is a gap.
 * uPlot's own `join` would drop all but one of the points that share an x.
 */
export function alignLines(lines: Line[]): [number[], ...(number | null | undefined)[][]] {
  const xs: number[] = [];
  const ys = lines.map((): (number | null | undefined)[] => []);
  const next = lines.map(() => 0);
  for (;;) {
    const x = Math.min(...lines.map((line, index) => line.x[next[index]!] ?? Infinity));
    if (x === Infinity) return [xs, ...ys];
    xs.push(x);
    lines.forEach((line, index) =>
      ys[index]!.push(line.x[next[index]!] === x ? line.y[next[index]!++] : undefined),
    );
  }
}
