import { expect, test } from 'vitest';
import { alignLines } from './align-lines';
import { safeFigure } from './safe-figure';

test('lines share one x without losing a point or a gap', () => {
  const lines = [
    { label: 'a', x: [0, 1, 1, 3], y: [5, 6, 7, null] },
    { label: 'b', x: [1, 2], y: [8, 9] },
  ];
  expect(alignLines(lines)).toStrictEqual([
    [0, 1, 1, 2, 3],
    [5, 6, 7, undefined, null],
    [undefined, 8, undefined, 9, undefined],
  ]);
});

test('a stored figure keeps its data, and loses its links and outside pictures', () => {
  const embedded = 'data:image/png;base64,AAAA';
  const figure = safeFigure({
    data: [{ type: 'scattergl', y: [1, 'NaN'] }, { type: 'surface' }],
    layout: {
      title: { text: '<a href="/x">a</a> <b>b</b>' },
      images: [{ source: '/x.png' }, { source: embedded }],
    },
  });
  expect(figure.data).toEqual([{ type: 'scatter', y: [1, null] }]);
  expect(figure.undrawn).toEqual(['surface']);
  expect(figure.layout.images).toEqual([{}, { source: embedded }]);
  expect(figure.layout.title.text).not.toMatch(/<\/?a/);
  expect(figure.layout.title.text).toContain('<b>b</b>');
});
