import { expect, it } from 'vitest';
import { expectClose } from '../../support.js';
import { block, read } from './support.js';

/** Arial's H is 0.722 em wide and 0.688 high, and its sides are about 0.08 em in. */
const [WIDTH, BEARING] = [(10 * 0.722) / 0.688, 1.17];
const originsOf = ({ texts }) => texts.map(({ viewFromEm }) => viewFromEm.slice(4));
const mtext = (text, more = '') => read(`MTEXT|40=10|1=${text}\n${more}`);

it.each([
  ['', [0, 0, WIDTH, 10]],
  ['72=1|73=2|11=50|21=50', [50 - WIDTH / 2, 45, 50 + WIDTH / 2, 55]],
  ['72=2|73=3|11=50|21=50', [50 - WIDTH, 40, 50, 50]],
  ['71=6', [-WIDTH, -10, 0, 0]],
  ['230=-1', [-WIDTH, 0, 0, 10]],
])('places TEXT with %s, whose height is that of its capitals', async (tags, [left, bottom, right, top]) =>
  expectClose((await read(`TEXT|40=10|1=H\n${tags}`)).extents, [left + BEARING, bottom, right - BEARING, top], 0.05),
);

it('stretches text between two points', async () => {
  const [fitted, aligned] = await Promise.all([5, 3].map((mode) => read(`TEXT|40=10|1=H|72=${mode}|11=${2 * WIDTH}`)));
  expectClose(
    [fitted, aligned].map(({ extents }) => extents.slice(2)),
    [
      [2 * (WIDTH - BEARING), 10],
      [2 * (WIDTH - BEARING), 20],
    ],
    0.1,
  );
});

it.each([
  ['TEXT|1=%%c5 %%p1 90%%D 5%%% %%065 %%uunder', ['Ø5 ±1 90° 5% A ', 'under']],
  ['MTEXT|3=ab|3=cd|1=ef', ['abcdef']],
  ['MTEXT|1=\\A1;a{\\fArial|b1|i0;\\C1;b}\\{c\\}\\\\P\\Pd^Je\\~f', ['a', 'b', '{c}\\P', 'd', 'e\u00a0f']],
  ['MTEXT|1=1\\S+0.1^ -0.2;\\S3\\/5/4;', ['1', '+0.1', '-0.2', '3/5', '4']],
  ['TOLERANCE|1={\\Fgdt;j}%%v{\\Fgdt;n}0.1%%v%%vA', ['⌖', '⌀', '0.1', 'A']],
  [
    'ATTDEF|2=TAG|1=value|INSERT|2=B|ATTRIB|1=shown|ATTRIB|70=1|1=hidden|ATTRIB|1=x|101=Embedded Object|1=two\\Plines',
    ['TAG', 'fixed', 'shown', 'two', 'lines'],
  ],
])('reads %s', async (entities, words) =>
  expect(await read({ blocks: block('B', 'ATTDEF|2=A|1=default|ATTDEF|70=2|2=B|1=fixed'), entities })).toMatchObject({
    words,
    warnings: '',
  }),
);

it('wraps MTEXT at spaces only, and sets it about its point of attachment', async () => {
  const wrapped = await mtext('H H HHHHH H', '41=30');
  expect(wrapped.words).toEqual(['H H', 'HHHHH', 'H']);
  expectClose(originsOf(wrapped), [
    [0, -10],
    [0, -80 / 3],
    [0, -130 / 3],
  ]);
  expectClose(
    originsOf(await mtext('H\\PHH', '71=9|44=1.2')),
    [
      [-WIDTH, 20],
      [-2 * WIDTH, 0],
    ],
    0.02,
  );
  expectClose(originsOf(await mtext('H', '11=0|21=1|50=45')), [[10, 0]]);
});

it('follows the indents, tabs and alignment of paragraphs', async () =>
  expectClose(
    originsOf(await mtext('\\pxi-3,l3;H^IHHHHH HHHHH\\P\\pi0,l0,qr;H', '41=100')).map(([x]) => x),
    [0, 30, 30, 100 - WIDTH],
    0.02,
  ));

it('flows into columns', async () =>
  expectClose(originsOf(await mtext('a\\Pb\\Pc\\Nd', '101=Embedded Object|41=30|71=1|72=3|44=50|45=5')), [
    [0, -10],
    [0, -80 / 3],
    [55, -10],
    [110, -10],
  ]));

it('finds a font by its file, and names one that is missing', async () => {
  const tables = 'STYLE|2=A|3=timesbd.ttf|STYLE|2=B|3=romans.shx|STYLE|2=C|3=x.ttf|1001=ACAD|1000=Stylus BT';
  const { texts, warnings } = await read({ tables, entities: 'TEXT|7=a|1=a|TEXT|7=B|1=b|TEXT|7=C|1=c' });
  expect(texts.map(({ run }) => run.glyphs[0].outline.glyph.font.name)).toEqual([
    'Tinos-Bold',
    'Arimo-Regular',
    'Arimo-Regular',
  ]);
  expect(warnings).toMatch(/^The font family "Stylus BT"[^"]*$/);
});
