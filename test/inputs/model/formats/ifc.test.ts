import { expect, it } from 'vitest';
import { createContext } from '../../../../src/base/context.js';
import { Budget, overMemory } from '../../../../src/base/limits.js';
import { readModel } from '../../../../src/inputs/model/read-model.js';
import { standingOf, upright } from '../../../../src/inputs/model/upright.js';
import { boundsOf } from '../../../../src/render/3d/world.js';
import { read, refusal, zip } from '../upload-fixtures.js';
import { boxOf, factsOf } from './fixtures.js';
import { ifc, ifcWall } from './ifc-fixtures.js';

const messagesOf = async (file) => (await read(file)).warnings.map(({ message }) => message).join('\n');

it.each(['IFC2X3', 'IFC4', 'IFC4X3_ADD2'])(
  'measures a wall in %s, with its opening and without its room',
  async (schema) => {
    const facts = await factsOf(ifcWall({ schema }));
    expect(facts).toMatchObject({ format: 'ifc', unit: 'millimeter', materials: ['Ziegel grün'] });
    expect(facts.volume / (11e6 * 200)).toBeCloseTo(1, 5);
    expect(await boxOf(ifcWall({ schema }))).toEqual([0, 4900, 0, 4000, 5100, 3000]);
  },
);

it('stands it on z in its colour, from a zip and whatever its name or comments', async () => {
  const commented = `\ufeff/* A wall */\n${ifcWall().replace("(('IFC4", "( /* FILE_SCHEMA */ ('IFC4")}`;
  const model = await read(zip({ 'notes.html': '<p>', house: commented }));
  expect(model.warnings).toEqual([]);
  expect(boundsOf(upright(model.instances, standingOf(model, undefined), undefined)).max[1]).toBeCloseTo(3000, 2);
  expect(model.instances[0].material.color).toEqual([1, expect.closeTo(0.214, 3), 0, 1]);
});

it('cuts only the wall that has the opening, of two that share a solid', async () => {
  const file = ifc(({ add, box, product }) => {
    const solid = box(400, 20, 300);
    const [cut] = [0, 100].map((y) => product('IFCWALL', solid, { at: [0, y, 0] }));
    add(`IFCRELVOIDSELEMENT('v',$,$,$,${cut},${product('IFCOPENINGELEMENT', box(100, 50, 100), { at: [0, 0, 100] })})`);
  });
  expect((await factsOf(file)).volume / (23e4 * 20)).toBeCloseTo(1, 5);
});

it('keeps a converted unit', async () => {
  const unit = (add) => {
    const factor = add(
      `IFCMEASUREWITHUNIT(IFCRATIOMEASURE(304.8),${add('IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.)')})`,
    );
    return add(
      `IFCCONVERSIONBASEDUNIT(${add('IFCDIMENSIONALEXPONENTS(1,0,0,0,0,0,0)')},.LENGTHUNIT.,'FOOT',${factor})`,
    );
  };
  const file = ifc(({ box, product }) => product('IFCSLAB', box(2, 4, 6)), { unit });
  expect([(await factsOf(file)).unit, await boxOf(file)]).toEqual(['foot', [-1, -2, 0, 1, 2, 6]]);
});

it('draws a lone column round, and glass translucent', async () => {
  const file = ifc(({ cylinder, paint, product }) => product('IFCCOLUMN', paint(cylinder(100, 10), [0, 0, 1], 0.75)));
  expect((await factsOf(file)).volume / (Math.PI * 1e5)).toBeCloseTo(1, 2);
  expect((await read(file)).instances[0].material).toMatchObject({ color: [0, 0, 1, 0.25], alphaMode: 'blend' });
});

it('colours faces by a colour map', async () => {
  const file = ifc(({ add, product }) => {
    const points = add('IFCCARTESIANPOINTLIST3D(((0.,0.,0.),(900.,0.,0.),(0.,900.,0.),(0.,0.,900.)))');
    const faces = add(`IFCTRIANGULATEDFACESET(${points},$,.T.,((1,3,2),(1,2,4),(2,3,4),(3,1,4)),$)`);
    add(`IFCINDEXEDCOLOURMAP(${faces},$,${add('IFCCOLOURRGBLIST(((1.,0.,0.),(0.,1.,0.)))')},(2,1,1,1))`);
    product('IFCROOF', faces, { form: 'Tessellation' });
  });
  const heights = (await read(file)).instances.map((each) => [
    each.material.color,
    Math.round(boundsOf([each]).max[2]),
  ]);
  expect(heights).toEqual([
    [[0, 1, 0, 1], 0],
    [[1, 0, 0, 1], 900],
  ]);
});

it('draws rooms if there is nothing else', async () => {
  expect(await boxOf(ifc(({ box, product }) => product('IFCSPACE', box(20, 20, 30))))).toEqual([
    -10, -10, 0, 10, 10, 30,
  ]);
});

it('names what it leaves out', async () => {
  const grid = ({ add, product }) => {
    const ends = ['0.,0.,0.', '9.,0.,0.'].map((end) => add(`IFCCARTESIANPOINT((${end}))`));
    product('IFCANNOTATION', add(`IFCPOLYLINE((${ends}))`), { form: 'Curve3D' });
  };
  const messages = await messagesOf(
    ifc((parts) => {
      grid(parts);
      parts.product('IFCWALL', parts.box(10, 10, 10));
      parts.product('IFCBEAM', parts.add('IFCSECTIONEDSPINE($,(),())'));
      parts.add("IFCIMAGETEXTURE(.T.,.T.,$,$,$,'brick.png')");
    }),
  );
  for (const name of [/meshed \(IfcBeam\)/, /curves.*\(IfcAnnotation\)/, /IfcSectionedSpine/, /textures/])
    expect(messages).toMatch(name);
  expect(await refusal(ifc(grid))).toMatchObject({ code: 'empty_model', detail: expect.stringMatching(/IfcAnnot/) });
});

it('refuses a file that is cut short, or has too many triangles', async () => {
  expect((await refusal(ifcWall().slice(0, 900))).detail).toMatch(/truncated/);
  expect((await refusal(ifcWall(), { limits: { triangles: 10 } })).code).toBe('limit_exceeded');
});

it("asks the budget before the engine's memory grows", async () => {
  const reserved = [];
  const reserve = (bytes, what) => {
    if (reserved.push(what) > 1 && bytes > 2 ** 20) throw overMemory(what, bytes, 0);
  };
  const file = ifc(({ add }) => add(`IFCCARTESIANPOINTLIST3D((${'(0.,0.,0.),'.repeat(700_000)}(0.,0.,0.)))`));
  const context = { ...createContext(), budget: new Budget(undefined, { couldHold: () => true, reserve }) };
  await expect(readModel(Buffer.from(file), context)).rejects.toThrow(/memory for a building model/);
});
