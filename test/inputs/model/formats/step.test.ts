import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { inspectModel } from '../../../../src/inputs/model/inspect.js';
import { boundsOf } from '../../../../src/render/3d/world.js';
import { read, refusal, zip } from '../upload-fixtures.js';
import { StepWriter, tessellatedCube } from './step-fixtures.js';

const boxesOf = ({ instances }) =>
  instances.map((instance) => {
    const { min, max } = boundsOf([instance]);
    return [...min, ...max].map((value) => Math.round(value * 1000) / 1000 + 0);
  });
const colorsOf = ({ instances }) => instances.map(({ material }) => material.color.join(' '));
const [RED, GREEN, BLUE] = ['1 0 0 1', '0 1 0 1', '0 0 1 1'];

function fileOf(build, unit?: string): string {
  const step = new StepWriter(unit);
  build(step);
  return `${step}`;
}

describe('an assembly', () => {
  it('keeps the colours and the name of a part with several bodies, and shares its meshes', async () => {
    const model = await read(
      fileOf((step) => {
        const [left, right] = [step.cube(0), step.cube(2)];
        const [top, part] = [
          step.product('top'),
          step.product("Zo\\X2\\00EB\\X0\\''s; #1=", [left.solid, right.solid]),
        ];
        step.paint(left.solid, 'red');
        step.paint(right.solid, 'blue', 0.75);
        step.place(top, part, step.frame([0, 5, 0]));
        step.place(top, part, step.frame([10, 0, 0], [0, 0, 1], [0, 1, 0]), true);
      }),
    );
    expect(boxesOf(model)).toEqual([
      [0, 5, 0, 1, 6, 1],
      [2, 5, 0, 3, 6, 1],
      [9, 0, 0, 10, 1, 1],
      [9, 2, 0, 10, 3, 1],
    ]);
    expect(colorsOf(model)).toEqual([RED, '0 0 1 0.25', RED, '0 0 1 0.25']);
    expect(model.instances.map(({ name }) => name)).toEqual(Array(4).fill("Zoë's; #1="));
    expect(model.instances[2].mesh).toBe(model.instances[0].mesh);
    expect(model.warnings).toEqual([]);
  }, 30_000);

  it('colours one face, and one occurrence in either of the two ways', async () => {
    const model = await read(
      fileOf((step) => {
        const { solid, faces } = step.cube();
        const [top, part] = [step.product('top'), step.product('part', [solid])];
        const [, second, third] = [0, 2, 4].map((x) => step.place(top, part, step.frame([x, 0, 0])));
        const base = step.paint(solid, 'red');
        step.paint(faces[5], 'white');
        step.add(
          `CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM('',(${step.assignment('green')}),${solid},${base},(${second.relationship}))`,
        );
        const context = step.add(`SHAPE_REPRESENTATION('',(${part.origin}),${step.context})`);
        step.add(`SHAPE_DEFINITION_REPRESENTATION(${third.usage},${context})`);
        const style = step.add(`PRESENTATION_STYLE_BY_CONTEXT((${step.surfaceStyle('blue')}),${context})`);
        step.add(`STYLED_ITEM('',(${style}),${part.origin})`);
      }),
    );
    const colorsFacing = ({ mesh }, isUp) => {
      const vertices = [...Array(mesh.normals.length / 3).keys()].filter((i) => mesh.normals[i * 3 + 2] > 0.5 === isUp);
      return [
        ...new Set(
          vertices.map((i) => [...mesh.colors.subarray(i * 4, i * 4 + 4)].map((byte) => byte / 255).join(' ')),
        ),
      ];
    };
    expect(model.instances.flatMap((instance) => colorsFacing(instance, false))).toEqual([RED, GREEN, BLUE]);
    expect(model.instances.flatMap((instance) => colorsFacing(instance, true))).toEqual(Array(3).fill('1 1 1 1'));
  });

  it('places mapped items, and geometry that a relationship adds', async () => {
    const file = fileOf((step) => {
      const part = step.product('part');
      const geometry = step.add(
        `TESSELLATED_SHAPE_REPRESENTATION('',(${tessellatedCube(step).solid}),${step.context})`,
      );
      step.add(`SHAPE_REPRESENTATION_RELATIONSHIP('','',${part.shape},${geometry})`);
      const map = step.add(`REPRESENTATION_MAP(${step.frame([1, 0, 0])},${part.shape})`);
      const item = step.add(`MAPPED_ITEM('',${map},${step.frame([0, 0, 7])})`);
      step.paint(item, 'green');
      step.add(
        `NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',${step.product('top', [item]).definition},${part.definition},$)`,
      );
    });
    const model = await read(file);
    expect([boxesOf(model), colorsOf(model), model.instances[0].name]).toEqual([
      [[-1, 0, 7, 1, 2, 9]],
      [GREEN],
      'part',
    ]);
  });

  it('refuses a part that holds itself', async () => {
    const file = fileOf((step) => {
      const [top, loop] = [step.product('top'), step.product('loop')];
      for (const parent of [top, loop]) step.place(parent, loop, step.frame());
    });
    expect((await refusal(file)).code).toBe('limit_exceeded');
  });
});

describe('an assembly in several files', () => {
  const holding = (path, x) =>
    fileOf((step) => step.place(step.product('holder'), step.external(path), step.frame([x, 0, 0])));
  const wheel = fileOf((step) => step.product('wheel', [step.cube().solid]), '.CENTI.');
  const files = { 'top.stp': holding('sub\\\\axle.stp', 100), 'sub/axle.stp': holding('wheel.STEP', 5) };

  it('is drawn from its top file, with each part in its own unit', async () => {
    const model = await read(zip({ ...files, 'sub/wheel.step': wheel }));
    expect([boxesOf(model), model.instances[0].name, model.warnings]).toEqual([
      [[105, 0, 0, 115, 10, 10]],
      'wheel',
      [],
    ]);
  });

  it('names the file that is missing, truncated or a part of itself', async () => {
    expect((await refusal(zip(files))).detail).toMatch(/other files.*"wheel.STEP"/);
    expect((await refusal(zip({ ...files, 'wheel.step': wheel.slice(0, 900) }))).detail).toMatch(
      /wheel.STEP" is truncated/,
    );
    expect((await refusal(zip({ ...files, 'wheel.step': holding('axle.stp', 0) }))).detail).toMatch(/part of itself/);
    const partial = fileOf((step) => {
      step.place(step.product('top', [tessellatedCube(step).solid]), step.external('lid.stp'), step.frame());
    });
    expect((await read(partial)).warnings).toMatchObject([{ code: 'missing_file', message: /"lid.stp"/ }]);
  });

  it.skipIf(!process.env.CORPUS_DIR)(
    "has every part of the CAx-IF's spaceship",
    async () => {
      const folder = `${process.env.CORPUS_DIR}/step/s1-c5-214`;
      const model = await read(zip(readdirSync(folder).map((name) => [name, readFileSync(`${folder}/${name}`)])));
      expect([model.instances.length, new Set(model.instances.map(({ name }) => name)).size]).toEqual([11, 8]);
      expect(model.warnings).toEqual([]);
    },
    60_000,
  );
});

describe('tessellated geometry', () => {
  it('is read from triangles, strips and fans, in its colours', async () => {
    const { step, solid, faces } = tessellatedCube(new StepWriter('$'));
    step.product('cube', [solid]);
    step.paint(solid, 'red');
    step.paint(faces[1], 'blue');
    const model = await read(`${step}`);
    expect(inspectModel(model)).toMatchObject({ triangles: 12, volume: 8, unit: 'meter' });
    expect([colorsOf(model), boxesOf(model)[1]]).toEqual([
      [RED, BLUE],
      [0, 0, 2, 2, 2, 2],
    ]);
  });

  it('gives way to the exact form of the same body', async () => {
    const both = (x) => fileOf((step) => step.product('cube', [step.cube(x).solid, tessellatedCube(step).solid]));
    const halved = (file) => file.replace(/COORDINATES_LIST.*/, (list) => list.replaceAll('2.', '1.'));
    expect((await read(halved(both(0)))).instances).toHaveLength(1);
    expect((await read(halved(both(5)))).instances).toHaveLength(2);
  });

  it('refuses an index past its points', async () => {
    const { step, solid } = tessellatedCube();
    step.product('cube', [solid]);
    expect((await refusal(`${step}`.replace('(1,3,4)', '(1,3,9)'))).code).toBe('damaged_model');
  });
});
