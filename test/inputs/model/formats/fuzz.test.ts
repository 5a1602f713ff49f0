import fc from 'fast-check';
import { expect, it } from 'vitest';
import { RequestError } from '../../../../src/base/errors.js';
import { read } from '../upload-fixtures.js';
import {
  binaryFbx,
  dae,
  fbxModel,
  fbxScene,
  fbxSquare,
  gcodeSquares,
  igesPatch,
  stepCylinder,
  tar,
  textFbx,
  USDA,
  USDC,
} from './fixtures.js';
import { ifcWall } from './ifc-fixtures.js';
import { tessellatedCube } from './step-fixtures.js';

const FBX = fbxScene([fbxSquare(1n), fbxModel(2n, { 'Lcl Rotation': [10, 20, 30] })], [[1n, 2n]]);

function tessellatedAssembly() {
  const { step, solid } = tessellatedCube();
  step.paint(solid, 'red');
  step.place(step.product('top'), step.product('part', [solid]), step.frame([1, 2, 3]));
  return `${step}`;
}

const WORDS = [
  '-1',
  '0',
  '1e39',
  'nan',
  '4294967295',
  '0.5',
  '',
  '"',
  '{',
  '}',
  '(',
  ']',
  '<',
  '\xff\xff\xff\x7f',
  '\0',
];
const edit = fc.tuple(
  fc.nat(),
  fc.nat(4),
  fc.oneof(
    fc.constantFrom(...WORDS),
    fc.nat(255).map((code) => String.fromCharCode(code)),
  ),
  fc.boolean(),
);

function mutated(file, edits) {
  let text = Buffer.from(file).toString('latin1');
  for (const [place, length, word, keepsLength] of edits) {
    const at = place % text.length;
    text = text.slice(0, at) + word + text.slice(at + (keepsLength ? word.length : length));
  }
  return Buffer.from(text, 'latin1');
}

it.each([
  ['binary FBX', binaryFbx(FBX), 300],
  ['text FBX', textFbx(FBX), 300],
  ['COLLADA', dae(), 300],
  ['USDA', USDA, 200],
  ['USDC', USDC, 300],
  ['G-code', `${gcodeSquares()}G2 X5 Y5 I2 J3 E9\n`, 300],
  ['tar', tar({ 'a.dae': dae() }), 100],
  ['STEP', stepCylinder(), 8],
  ['tessellated STEP', tessellatedAssembly(), 150],
  ['IGES', igesPatch(), 8],
  ['IFC', ifcWall(), 20],
])(
  'reads or refuses mutated %s',
  async (_, file, numRuns) => {
    const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 3 }), async (edits) => {
      const outcome = await read(mutated(file, edits)).catch((error) => error);
      if (outcome instanceof RequestError) return;
      if (outcome instanceof Error) throw outcome;
      for (const { mesh, worldFromMesh, material } of outcome.instances) {
        const numbers = [...mesh.positions, ...(mesh.normals ?? []), ...worldFromMesh, ...material.color];
        expect(numbers.every(Number.isFinite)).toBe(true);
        expect(mesh.indices.every((index) => index * 3 < mesh.positions.length)).toBe(true);
      }
    });
    await fc.assert(property, { seed: 7, numRuns });
  },
  30_000,
);
