import UPlot from 'uplot';

export type Mark = 'line' | 'dots' | 'ticks' | 'steps';

/** How a series is drawn. Lines that repeat a colour are `dashed`. */
export function seriesStyle(mark: Mark, stroke: () => string, dashed: boolean): UPlot.Series {
  const points = { size: 4, fill: stroke };
  const line = { stroke, width: 1.25, dash: dashed ? [6, 4] : undefined };
  switch (mark) {
    case 'line':
      return { ...line, points: { ...points, filter: lonePoints } };
    case 'dots':
      return { stroke, paths: () => null, points: { ...points, show: true } };
    case 'steps':
      return { ...line, paths: UPlot.paths.stepped!({ align: 1 }), points: { show: false } };
    case 'ticks':
      return { stroke, width: 1, paths: ticks, points: { show: false } };
  }
}

/** An upright stroke through each point, whose y is the number of its row. */
const ticks: UPlot.Series.PathBuilder = (plot, series) => {
  const stroke = new Path2D();
  (plot.data[series] as (number | undefined)[]).forEach((row, index) => {
    if (row === undefined) return;
    const x = Math.round(plot.valToPos(plot.data[0][index]!, 'x', true));
    stroke.moveTo(x, plot.valToPos(row - 0.38, 'y', true));
    stroke.lineTo(x, plot.valToPos(row + 0.38, 'y', true));
  });
  return { stroke };
};

/** A point with a gap on each side has no line to show it. */
function lonePoints(plot: UPlot, series: number, allShown: boolean): number[] | null {
  if (allShown) return null;
  const values = plot.data[series] as (number | null | undefined)[];
  const own = values.flatMap((value, index) => (value === undefined ? [] : [index]));
  const isGap = (place: number) => typeof values[own[place] ?? -1] !== 'number';
  return own.filter((_, place) => !isGap(place) && isGap(place - 1) && isGap(place + 1));
}
