import { expect, it } from 'vitest';
import { mergeLayers } from '../../../../src/inputs/model/gcode/simplify.js';
import { picture } from '../picture-fixtures.js';
import { read, refusal, zip } from '../upload-fixtures.js';
import { boxOf, factsOf, gcodeSquares } from './fixtures.js';

const SQUARES = [-0.25, -0.25, 0, 10.25, 10.25, 0.4];
const start = (moves) => `G90\nM83\n;LAYER:0\n;WIDTH:0.5\nG0 X10 Y0 Z0.2\n${moves}\n`;

it('draws lines with their width and height, and no travel', async () => {
  expect(await boxOf(`${gcodeSquares()}G0 X200 Y200 Z50\nG1 X150 E7\n`)).toEqual(SQUARES);
  expect(await factsOf(gcodeSquares())).toMatchObject({ format: 'gcode', unit: 'millimeter', volume: null });
});

it.each([
  ['relative moves', 'G91\nG1 X10 E1\nG1 Y10 E1\nG1 X-10 E1\nG1 Y-10 E1'],
  ['a moved origin', 'G92 X100 Y100 E0\nG1 X110 E1\nG1 Y110 E2\nG92 E0\nG1 X100 E1\nG1 Y100 E2'],
  ['inches', 'G20 G91\nG1 X.3937 E1\nG1 Y.3937 E1\nG1 X-.3937 E1\nG1 Y-.3937 E1'],
  ['numbered, packed lines', 'N1 g1x10e1*7\nM117 G1 X99 E9\nSET_FAN X=99\nG01 Y10 (X99) E2\nG1X0E3;X99\rG1 Y0 E4'],
])('follows %s', async (_, moves) => {
  expect(await boxOf(`G90\nM82\n;WIDTH:0.5\nG0 X0 Y0 Z0.2\n${moves}\n`)).toEqual(SQUARES.with(5, 0.2));
});

it.each([
  ['G3 X-10 Y0 I-10 J0 E1', [0, 10]],
  ['G2 X-10 Y0 I-10 J0 E1', [-10, 0]],
  ['G2 I-10 E1', [-10, 10]],
  ['G3 X0 Y10 R10 E1', [0, 10]],
  ['G2 X0 Y10 R-10 E1', [-10, 10]],
])('turns %s', async (move, range) => {
  const box = await boxOf(start(move));
  expect([box[1], box[4], box[3]].map((value) => Math.round(value) + 0)).toEqual([...range, 10]);
});

it('works out the width from the filament that is fed', async () => {
  const fed = (100 * (0.6 * 0.2 + Math.PI * 0.1 ** 2)) / (Math.PI * 0.875 ** 2);
  expect((await boxOf(`G90\nG0 X0 Y0 Z0.2\nG1 X100 E${fed}\n`))[4]).toBe(0.4);
});

const [THIN, THICK] = [1.75, 2.85].map((diameter) => (Math.PI * diameter ** 2) / 4);

it.each([
  [';FLAVOR:Griffin\n@', THICK],
  [';FLAVOR:Marlin\n;TARGET_MACHINE.NAME:Ultimaker 2+\n@', THICK],
  ['@; filament_diameter = 2.85,1.75', THICK],
  ['T1\n@; filament_diameter = 2.85,1.75', THIN],
  [';   filamentDiameters,2.85|1.75\n@', THICK],
  [';Filament Diameter #2: 2.85\nACTIVATE_EXTRUDER EXTRUDER=extruder1\n@', THICK],
  ['@;SETTING_3 [values]\\\\nmaterial_dia\n;SETTING_3 meter = 2.85\\\\n', THICK],
  [';FLAVOR:UltiGCode\n@', 1],
  [';FLAVOR:Marlin(Volumetric)\n@', 1],
  ['@; use_volumetric_e = 1', 1],
  ['M200 D1.75\n@M200 D0', 1],
  ['M200 D1.75\nM200 D0\n@', THIN],
  ['M200 S0 D1.75\n@', THIN],
])('knows how much a unit of E is in %j', async (text, volume) => {
  const fed = (100 * (0.6 * 0.2 + Math.PI * 0.1 ** 2)) / volume;
  expect((await boxOf(text.replace('@', `G90\nG0 X0 Y0 Z0.2\nG1 X100 E${fed}\n`)))[4]).toBe(0.4);
});

it("restores Klipper's modes, origin, feed and place", async () => {
  const aside = 'SAVE_GCODE_STATE NAME=a\nG91\nM83\nG1 E50\nG0 X30\nG92 X0\nrestore_gcode_state name=a move=1\n';
  expect(await boxOf(gcodeSquares().replace('G1 Y10 E2', `${aside}$&`))).toEqual(SQUARES);
});

it('leaves out the purge line, the skirt and the wipe tower', async () => {
  const aside = 'G0 X-50 Y-50 Z0.3\nG1 X-20 E9\nG92 E0\n';
  const waste = ['Skirt/Brim', 'Wipe tower', 'Custom'].map((type) => `G92 E0\n;TYPE:${type}\n${aside}`).join('');
  expect(await boxOf(aside + gcodeSquares() + waste)).toEqual(SQUARES);
  expect(await boxOf(gcodeSquares().replace('E4\n', 'E4\n;TYPE:Custom\n'))).toEqual(SQUARES);
  const unmarked = `${aside}${gcodeSquares().replaceAll(';LAYER_CHANGE', '')}G0 Z1\nG1 X10 E9\n`;
  expect(await boxOf(unmarked)).toEqual(SQUARES.with(5, 1));
});

it('gives tools their colours, from the comments or from the sliced 3MF', async () => {
  const moves = start('G1 X20 E1\nT1\nG1 Y10 E1\nT1000');
  const colorsOf = async (upload) => (await read(upload)).instances.map(({ material }) => material.color.slice(0, 3));
  const wanted = [
    [1, 0, 0],
    [0, 0, 1],
  ];
  expect(await colorsOf(`${moves}; extruder_colour = "";#0000FF\n; filament_colour = #FF0000;#00FF00\n`)).toEqual(
    wanted,
  );
  const sliced = zip({
    '3D/3dmodel.model': '<model><resources/><build/></model>',
    'Metadata/plate_1.gcode': moves,
    'Metadata/project_settings.config': '{"filament_colour": ["#FF0000", "#0000FF"]}',
  });
  expect(await colorsOf(sliced)).toEqual(wanted);
});

it('drops the sealed infill of a large print, and the picture stays the same', async () => {
  const lines = ['G90', 'M83', ';WIDTH:0.5'];
  for (let layer = 1; layer <= 40; layer++) {
    lines.push(`G0 X0 Y0 Z${layer / 5}`, 'G1 X20 E1', 'G1 Y20 E1', 'G1 X0 E1', 'G1 Y0 E1');
    const isSolid = layer < 3 || layer > 38;
    for (let y = 0.5; y < 20; y += 0.5) {
      if (isSolid) lines.push(`G0 X0 Y${y}`, 'G1 X20 E1');
      else if (y > 2 && y < 18)
        for (let i = 0; i < 56; i++) lines.push(`G1 X${3 + i / 4} Y${y + (i % 2) / 5} E${i && 1}`);
    }
  }
  const file = lines.join('\n');
  const whole = await factsOf(file, { detail: { pixels: 1024, showsInside: true } });
  expect((await factsOf(file)).triangles).toBeLessThan(whole.triangles / 3);
  const view = { width: 200, view: 'top' };
  const [outer, bare] = [
    await picture(file, view),
    await picture(lines.filter((line) => !/^G1 X.*Y/.test(line)).join('\n'), view),
  ];
  expect(outer.pixels.filter((value, at) => Math.abs(value - bare.pixels[at]) > 8)).toHaveLength(0);
});

it('merges thin layers, and keeps the top and the bottom where they are', () => {
  const tops = [0.25, 0.5, 0.75, 1, 1.25];
  const points = Float32Array.from(tops.flatMap((z) => [0, 0, z, 1, 0, z]));
  const paths = tops.map((_, i) => ({ start: i * 2, end: i * 2 + 2, height: 0.25 }));
  const merged = mergeLayers({ points, paths }, 0.5).map(({ start, height }) => [
    tops[start / 2] - height,
    tops[start / 2],
  ]);
  expect(merged).toEqual([
    [0, 0.25],
    [0.25, 0.75],
    [0.75, 1.25],
  ]);
});

it('says that a milling program prints nothing', async () => {
  expect(await refusal('%\nG21\nG0 X0 Y0\nG1 X10 F100\nM30\n')).toMatchObject({ code: 'empty_model' });
});
