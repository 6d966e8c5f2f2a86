import {
  createParser,
  parseAsArrayOf,
  parseAsBoolean,
  parseAsString,
  parseAsStringLiteral,
  useQueryStates,
} from 'nuqs';
import { zoomLimits, type Place } from './use-camera';

const parseAsPlace = createParser<Place>({
  parse(text) {
    const [x = NaN, y = NaN, zoom = NaN] = text.split(',').map(Number);
    return Number.isFinite(x + y) && zoom >= zoomLimits.min && zoom <= zoomLimits.max ? [x, y, zoom] : null;
  },
  serialize: ([x, y, zoom]) => [Math.round(x), Math.round(y), Number(zoom.toPrecision(3))].join(),
  eq: (a, b) => a.join() === b.join(),
});

export const diagramParameters = {
  show: parseAsString.withDefault(''),
  select: parseAsString,
  expand: parseAsArrayOf(parseAsString).withDefault([]),
  collapse: parseAsArrayOf(parseAsString).withDefault([]),
  direction: parseAsStringLiteral(['down', 'right']).withDefault('down'),
  links: parseAsStringLiteral(['needed', 'all']).withDefault('needed'),
  stubs: parseAsBoolean.withDefault(true),
  status: parseAsBoolean.withDefault(true),
  at: parseAsPlace,
};

export function useDiagramUrl() {
  return useQueryStates(diagramParameters, { history: 'push' });
}

export type DiagramUrl = ReturnType<typeof useDiagramUrl>[0];
