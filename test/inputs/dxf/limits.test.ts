import fc from 'fast-check';
import { expect, it } from 'vitest';
import { inspectModel, RequestError, renderDxf } from '../../../src/index.js';
import { refusal } from '../../support.js';
import { binaryDxf, block, dxf, FRAME, line, loop, plot, SAMPLER, sectionsOf } from './support.js';

const limits = { elements: 3000, pathPoints: 100_000, dashes: 20_000, textLength: 2000 };
const nested = (levels, inner, copies) => ({
  blocks: Array.from({ length: levels }, (_, i) =>
    block(`B${i}`, i ? `INSERT|2=B${i - 1}\n`.repeat(copies) : inner),
  ).join(''),
  entities: `INSERT|2=B${levels - 1}`,
});

it.each([
  ['blocks that multiply', nested(30, FRAME, 10), 'ELEMENTS'],
  ['empty blocks that multiply', nested(30, '', 10), 'ELEMENTS'],
  ['hidden entities that multiply', nested(4, 'LINE|60=1\n'.repeat(500), 10), 'PATH_POINTS'],
  ['a long value that is read again and again', nested(4, `LINE|8=${'x'.repeat(50_000)}`, 10), 'PATH_POINTS'],
  ['deep blocks', nested(100, FRAME, 1), 'DEPTH'],
  ['a huge array', { blocks: block('B', FRAME), entities: 'INSERT|2=B|70=32767|71=32767|44=1|45=1' }, 'ELEMENTS'],
])('refuses %s, as a drawing and as a model', async (_, file, setting) => {
  for (const run of [renderDxf, inspectModel])
    expect((await refusal(run(Buffer.from(dxf(file)), {}, { limits }))).detail).toContain(`RASTERD_MAX_${setting}`);
});

it.each([
  ['repeated text', nested(3, `TEXT|1=${'x'.repeat(1000)}`, 10), 'TEXT_LENGTH'],
  ['a spline of a huge degree', `SPLINE|71=500|${'10=1|20=1|'.repeat(600)}70=0`, 'PATH_POINTS'],
  [
    'many viewports',
    FRAME.repeat(100) + 'VIEWPORT|67=1|69=2|40=9|41=9|45=900\n'.repeat(100),
    'ELEMENTS',
    { layout: 1 },
  ],
])('refuses %s', async (_, file, setting, query = {}) =>
  expect((await refusal(renderDxf(dxf(file), query, { limits }))).detail).toContain(`RASTERD_MAX_${setting}`),
);

it.each(['46=1e-9', '46=0', '46=1e-3|49=1e-9|49=-1e-9'])('draws a hatch with %s as a tone', async (step) => {
  const { colorAt, warnings } = await plot(`HATCH|91=1|${loop(0, 100)}|75=0|53=0|${step}`, {}, { limits });
  expect([colorAt(50, 50), colorAt(31, 77), warnings]).toEqual([[102, 102, 102], [102, 102, 102], []]);
});

it('draws a hatch of more dashes than the limit as a tone, and says so', async () => {
  const { isInked, warnings } = await plot(
    `HATCH|91=1|${loop(0, 100)}|75=0|53=0|46=1|49=1|49=-0.1`,
    {},
    { limits: { dashes: 1000 } },
  );
  expect([isInked(50, 50), warnings[0].message]).toEqual([true, expect.stringContaining('RASTERD_MAX_DASHES')]);
});

it('draws a line type that is too fine to see as a solid line', async () => {
  const drawn = (more) => plot({ tables: 'LTYPE|2=D|49=1|49=-1', entities: line(0, 0, 100, 70, more) }, {}, { limits });
  expect((await drawn('6=D|48=1e-9')).bytes).toEqual((await drawn('')).bytes);
});

const { FUZZ_RUNS = 45, FUZZ_START = 1 } = process.env;
const VALUES = [
  '0',
  '-1',
  '1',
  '2',
  '0.5',
  '1e-300',
  '1e-9',
  '1e9',
  '1e18',
  '1e308',
  '-1e308',
  '32767',
  'nan',
  '',
  'B',
  '\\S',
  '{\\H1e99;a',
  'SEQEND',
  'BLOCK',
  'constructor',
];

async function expectAnswer(file, choice) {
  const query = [{ format: 'svg' }, { layout: 1 }, { format: 'pdf' }, {}][choice];
  const run = query ? renderDxf(file, { width: 48, ...query }, { limits }) : inspectModel(file, {}, { limits });
  const outcome = await run.catch((error) => error);
  if (outcome instanceof Error && !(outcome instanceof RequestError)) throw outcome;
  if (!choice && outcome.bytes) expect(outcome.bytes.toString()).not.toMatch(/NaN|Infinity/);
}

it('draws or refuses a file whose tags are changed', () => {
  const tags = sectionsOf(SAMPLER);
  const edit = fc.tuple(fc.noBias(fc.nat(tags.length - 1)), fc.noBias(fc.constantFrom(undefined, ...VALUES)));
  const property = fc.asyncProperty(fc.array(edit, { minLength: 4, maxLength: 12 }), fc.nat(4), (edits, choice) => {
    const changed = [...tags];
    for (const [at, value] of edits) changed[at] = value === undefined ? [] : [tags[at][0], value];
    return expectAnswer(Buffer.from(changed.flat().join('\n')), choice);
  });
  return fc.assert(property, { seed: +FUZZ_START, numRuns: +FUZZ_RUNS });
}, 600_000);

it.each([
  ['text', Buffer.from(dxf(SAMPLER))],
  ['binary', binaryDxf(SAMPLER)],
])(
  'draws or refuses %s whose bytes are changed or cut',
  (_, file) => {
    const place = fc.noBias(fc.nat(file.length - 1));
    const property = fc.asyncProperty(
      fc.array(fc.tuple(place, fc.nat(255)), { maxLength: 3 }),
      fc.option(place, { freq: 2 }),
      fc.nat(4),
      (edits, end, choice) => {
        const changed = Buffer.from(file);
        for (const [at, byte] of edits) changed[at] = byte;
        return expectAnswer(changed.subarray(0, end ?? undefined), choice);
      },
    );
    return fc.assert(property, { seed: +FUZZ_START, numRuns: Math.ceil(FUZZ_RUNS / 3) });
  },
  600_000,
);
