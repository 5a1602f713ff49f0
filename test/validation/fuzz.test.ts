// Every input ends in a picture or a 4xx. FUZZ_RUNS and FUZZ_START choose the seeds.
import { readFileSync } from 'node:fs';
import Ajv from 'ajv/dist/2020.js';
import { describe, expect, it } from 'vitest';
import { Graph } from '../../schemas/diagram.js';
import { Drawing } from '../../schemas/drawing.js';
import { ImageQuery } from '../../schemas/query.js';
import { Scene } from '../../schemas/scene.js';
import { Budget } from '../../src/base/limits.js';
import { renderAlgorithm, renderDiagram, renderDrawing, renderScene, runAlgorithm } from '../../src/index.js';
import { METHODS } from '../../src/inputs/algorithms/registry.js';
import { selfContained } from '../../src/validation/json-schema.js';
import { validate } from '../../src/validation/validate.js';
import { dataUri, randomFrom } from '../support.js';
import { arbitrary, mutated } from './arbitrary.js';

const [START, RUNS] = [Number(process.env.FUZZ_START ?? 0), Number(process.env.FUZZ_RUNS ?? 150)];
const settings = { limits: { triangles: 200_000, dashes: 20_000, pixels: 1e6 } };
const font = readFileSync('node_modules/dejavu-fonts-ttf/ttf/DejaVuSans-ExtraLight.ttf');
const sheet = (element, more = {}) =>
  renderDrawing({ width: 32, height: 32, elements: [element], ...more }, {}, settings);

function damagedFont({ whole }) {
  const bytes = Buffer.from(font);
  for (let edits = whole(1, 6); edits > 0; edits--)
    bytes[whole(0, 1) ? whole(0, 330) : whole(0, bytes.length - 1)] = whole(0, 255);
  return dataUri(bytes);
}

const TARGETS = {
  drawings: (r) =>
    renderDrawing(
      { ...arbitrary(Drawing, r), fonts: undefined },
      r.whole(0, 4) ? {} : arbitrary(ImageQuery, r),
      settings,
    ),
  scenes: (r) => renderScene({ ...arbitrary(Scene, r), fonts: undefined }, {}, settings),
  graphs: (r) => renderDiagram({ ...arbitrary(Graph, r), fonts: undefined }, { width: 32 }, settings),
  algorithms(r) {
    const [name, { input }] = r.pick(Object.entries(METHODS));
    return r.whole(0, 3)
      ? runAlgorithm(name, arbitrary(input, r))
      : renderAlgorithm(name, arbitrary(input, r), { scale: 0.05 }, settings);
  },
  'path data': (r) =>
    sheet({
      type: 'path',
      stroke: 'red',
      strokeWidth: 3,
      markerEnd: 'arrow',
      d: mutated('M2 3l5-5.5.5 9H20v3C1 2 30 4 5 26s7 8 9 1Q1 1 9 9t4 4A5 9 30 1 0 20 20zm1 1h5', r),
    }),
  transforms: (r) =>
    sheet({ type: 'circle', r: 9, transform: mutated('translate(9.5,9.25) rotate(30.125 1e1 -1.75)', r) }),
  colours: (r) =>
    sheet({
      type: 'circle',
      r: 9,
      fill: mutated(r.pick(['rgba(100,200,30,0.525)', 'oklch(70.5% 0.125 200.25 / 50%)', '#10203040']), r),
    }),
  fonts: (r) =>
    sheet({ type: 'text', y: 20, text: 'fiAé', fontFamily: 'x' }, { fonts: [{ family: 'x', src: damagedFont(r) }] }),
};

describe('random requests', () => {
  it.each(Object.entries(TARGETS))(
    '%s',
    async (_, send) => {
      const crashes = [];
      let drawn = 0;
      for (let seed = START; seed < START + RUNS && crashes.length < 5; seed++) {
        await send(randomFrom(seed)).then(
          () => drawn++,
          (error) =>
            error.status >= 400 && error.status < 500 ? 0 : crashes.push(`seed ${seed}: ${error.stack.slice(0, 400)}`),
        );
      }
      expect(crashes).toEqual([]);
      expect(drawn).toBeGreaterThan(RUNS / 20);
    },
    3_600_000,
  );
});

describe('the validator', () => {
  it.each([
    ['drawings', Drawing],
    ['scenes', Scene],
    ['graphs', Graph],
  ])(
    'agrees with Ajv on the published schema of %s',
    (_, schema) => {
      const isValid = new Ajv({ strict: false, messages: false, inlineRefs: false, code: { optimize: false } }).compile(
        selfContained(schema),
      );
      const verdicts = new Set();
      for (let seed = 0; seed < 1500; seed++) {
        const random = randomFrom(seed);
        const odd = (key, value) =>
          key && random.real(0, 1) < 0.01 ? random.pick([undefined, null, -1, 1.5, 'x', [], {}, true]) : value;
        const value = JSON.parse(JSON.stringify(arbitrary(schema, random), odd));
        let isAccepted = true;
        try {
          validate(schema, value, new Budget());
        } catch {
          isAccepted = false;
        }
        expect(isAccepted, `seed ${seed}`).toBe(isValid(value));
        verdicts.add(isAccepted);
      }
      expect(verdicts.size).toBe(2);
    },
    60_000,
  );
});
