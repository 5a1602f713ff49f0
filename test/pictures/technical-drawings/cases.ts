import { renderScene } from '../../../src/index.js';
import { casesOf } from '../support.js';

const combined = (operation, ...children) => ({ type: 'csg', operation, children });
const box = (size, translate = [0, 0, 0]) => ({ type: 'box', size, transform: [{ translate }] });
const rod = (radius, height, translate = [0, 0, 0]) => ({
  type: 'cylinder',
  radius,
  height,
  transform: [{ translate }],
});

const PLATE = combined('difference', box([80, 10, 50]), ...[-25, 25].map((x) => rod(5, 20, [x, 0, 0])));
const STEP = combined('difference', box([60, 40, 30]), box([40, 30, 40], [20, 15, 0]));
const BUSH = combined('difference', combined('union', rod(25, 10), rod(15, 40, [0, 15, 0])), rod(8, 100));

export const CASES = {
  ...casesOf((scene) => renderScene({ sheet: 'A4', ...scene }, { scale: 0.7 }), {
    'holes-share-a-note': { objects: [PLATE] },
    'steps-from-one-corner': { objects: [STEP] },
    'first-angle': { objects: [STEP], projectionAngle: 'first' },
    'round-part-in-section': { objects: [BUSH], sections: [{ normal: [1, 0, 0] }] },
    inches: { objects: [box([76.2, 25.4, 50.8])], units: 'in' },
    'title-block': {
      objects: [box([400, 100, 200])],
      title: 'Beam',
      material: 'Oak',
      author: 'Ann',
      revision: 'B',
      date: '2024-05-01',
    },
  }),
  ...casesOf((scene) => renderScene({ width: 200, height: 150, background: 'white', style: 'hidden-line', ...scene }), {
    'hidden-lines-removed': { objects: [BUSH] },
    'hidden-lines-dashed': {
      objects: [BUSH],
      hiddenEdges: 'dashed',
      camera: { view: 'front', projection: 'orthographic' },
    },
    wireframe: { objects: [STEP], style: 'wireframe' },
    'solids-that-meet': { objects: [box([50, 14, 50]), rod(12, 50)] },
    'capped-section': { objects: [BUSH], sections: [{ normal: [0, 0, 1] }] },
    'named-views': { objects: [STEP], views: ['front', 'top'], width: 300 },
  }),
};
