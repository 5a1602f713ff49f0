// Parts whose dimensions are known because they are made here, and ways to read what a sheet says of them.
import { renderScene } from '../../../src/index.js';

export const cylinder = (diameter, height, at = [0, 0, 0], more = {}) => ({
  type: 'cylinder',
  radius: diameter / 2,
  height,
  segments: 24,
  transform: [{ translate: at }],
  ...more,
});
export const csg = (operation, ...children) => ({ type: 'csg', operation, children });
export const revolved = (points, at = [0, 0, 0]) => ({
  type: 'revolve',
  points,
  segments: 24,
  transform: [{ translate: at }],
});

/** ⌀100 by 12, with a hub of ⌀50 up to 32, a bore of ⌀30, and six counterbored holes on ⌀76. */
export const FLANGE = csg(
  'difference',
  revolved([
    [15, 0],
    [50, 0],
    [50, 12],
    [25, 12],
    [25, 32],
    [15, 32],
    [15, 0],
  ]),
  ...[0, 1, 2, 3, 4, 5].map((i) =>
    revolved(
      [
        [0, -1],
        [3.5, -1],
        [3.5, 8],
        [5.5, 8],
        [5.5, 13],
        [0, 13],
      ],
      [38 * Math.cos((i * Math.PI) / 3), 0, 38 * Math.sin((i * Math.PI) / 3)],
    ),
  ),
);

/** 120 by 80 by 10 from the origin, with corners of R8, a countersunk hole and a blind one with a drill's point. */
export const PLATE = csg(
  'difference',
  {
    type: 'extrude',
    d: 'M8 0H112A8 8 0 0 1 120 8V72A8 8 0 0 1 112 80H8A8 8 0 0 1 0 72V8A8 8 0 0 1 8 0Z',
    depth: 10,
    transform: [{ translate: [0, 5, 0] }, { rotate: -90, axis: 'x' }],
  },
  revolved(
    [
      [0, -1],
      [3.3, -1],
      [3.3, 7],
      [7.3, 11],
      [0, 11],
    ],
    [25, 0, -30],
  ),
  revolved(
    [
      [0, 2.5],
      [2.5, 4],
      [2.5, 11],
      [0, 11],
    ],
    [90, 0, -55],
  ),
);

/** The entities of a DXF file, each with its type and the first value under each code. */
export function entitiesOf(bytes) {
  const lines = `${bytes}`.split('\nENTITIES\n')[1].split('\n  0\nENDSEC')[0].split('\n');
  const entities = [];
  for (let i = 0; i < lines.length; i += 2) {
    const [code, value] = [Number(lines[i]), lines[i + 1]];
    if (code === 0) entities.push({ type: value });
    else entities.at(-1)[code] ??= code < 10 || code >= 100 ? value : Number(value);
  }
  return entities;
}

export async function sheetOf(objects, options = {}) {
  const { bytes, warnings } = await renderScene({ objects, ...options }, { sheet: 'A3', format: 'dxf' });
  const entities = entitiesOf(bytes);
  const on = (layer, type?) => entities.filter((each) => each[8] === layer && (!type || each.type === type));
  // The title block's first label is written after the views and the border's zones.
  const all = on('TEXT').map((text) => ({ ...text, text: text[1].replaceAll('%%c', '⌀') }));
  const inViews = all.slice(0, all.findIndex(({ text }) => text === 'TITLE') - 2 * (8 + 6));
  return {
    on,
    warnings,
    inViews,
    figures: inViews.map(({ text }) => text).filter((text) => text !== 'NOT TO SCALE'),
    texts: all.map(({ text }) => text),
  };
}
