// Hands each primitive to its kernel, with its lengths in pixels.
import { packPremultiplied, toLinear } from '../../../base/color.js';
import { type Affine, apply } from '../../../geometry/2d/affine.js';
import { type Box, isEmpty } from '../../../geometry/2d/box.js';
import { Blend } from '../../kernels/constants.js';
import { storeRecords } from '../../kernels/host/records.js';
import type { Workspace } from '../../kernels/host/workspace.js';
import type { Effect, Operator, Point3, Primitive } from './filter.js';
import { noiseTables, transferred, transferTable } from './tables.js';

/** The buffers that one primitive works on. Boxes are in their pixels. */
export interface Stage {
  workspace: Workspace;
  bufferFromUser: Affine;
  width: number;
  height: number;
  inputs: number[];
  output: number;
  /** The part of the primitive's subregion that the buffers hold, which is not empty. */
  box: Box;
  /** All of the subregion of the first input. */
  inputBox: Box;
  /** In user space. */
  subregion: Box;
}

type Of<Kind> = Extract<Effect, { kind: Kind }>;
type Terms = readonly [number, number, number, number, number, number];

const TERMS: Record<Operator, Terms> = {
  over: [0, 1, 1, 0, 0, -1],
  in: [0, 0, 0, 0, 1, 0],
  out: [0, 1, 0, 0, -1, 0],
  atop: [0, 0, 1, 0, 1, -1],
  xor: [0, 1, 1, 0, -1, -1],
  lighter: [0, 1, 1, 0, 0, 0],
};
/** Further octaves add less than one level in 255. */
export const MOST_OCTAVES = 10;
/** In pixels: wider than any picture, and within what the kernels count. */
const LONGEST = 2 ** 20;

const within = (value: number, most: number): number => Math.min(most, Math.max(-most, Math.round(value)));
const sidesOf = ({ left, top, right, bottom }: Box): [number, number, number, number] => [left, top, right, bottom];

function drawTurbulence(noise: Of<'turbulence'>, { workspace, output, bufferFromUser: m, subregion }: Stage): void {
  const { lattice, gradients } = noiseTables(noise.seed);
  const [x, y] = [
    [subregion.left, subregion.right],
    [subregion.top, subregion.bottom],
  ].map(([start, end], axis) => {
    const cells = (end - start) * noise.frequency[axis];
    const [fewer, more] = [Math.floor(cells), Math.ceil(cells)];
    const period = !noise.stitches ? 0 : cells / fewer < more / cells ? fewer : more;
    const frequency = period ? period / (end - start) : noise.frequency[axis];
    const step = frequency / m[axis * 3];
    return { first: -m[4 + axis] * step, step, end: Math.floor(start * frequency) + period, period };
  });
  const tables = [workspace.upload(lattice), workspace.upload(gradients)] as const;
  const octaves = Math.min(noise.octaves, MOST_OCTAVES);
  const tile = [x.end, y.end, x.period, y.period] as const;
  workspace.kernels.filterTurbulence(
    output,
    ...tables,
    x.first,
    y.first,
    x.step,
    y.step,
    octaves,
    noise.isFractal,
    ...tile,
  );
}

function drawLighting(lighting: Of<'lighting'>, isLinear: boolean, stage: Stage): void {
  const { workspace, bufferFromUser: m, inputs, output, box } = stage;
  const { light, color, relief, strength, shininess } = lighting;
  const placed = ([x, y, z]: Point3): number[] => [...apply(m, x, y), (z * Math.hypot(m[0], m[3])) / Math.SQRT2];
  const place = light.kind === 'distant' ? [...light.direction, 0] : [...placed(light.position), 1];
  const axis =
    light.kind === 'spot' ? [...placed(light.target).map((value, i) => value - place[i]), light.cone] : [0, 0, 0, 0];
  const vectors = storeRecords(workspace, 'FilterLight', [{ color: isLinear ? toLinear(color) : color, place, axis }]);
  const focus = light.kind === 'spot' ? light.exponent : 0;
  workspace.kernels.filterLighting(inputs[0], output, ...sidesOf(box), vectors, focus, relief, strength, shininess);
}

export function drawPrimitive(primitive: Primitive, stage: Stage): void {
  const { workspace, bufferFromUser: m, inputs, output, inputBox } = stage;
  const { kernels } = workspace;
  const [from, other] = inputs;
  const floats = (values: number[]): number => workspace.upload(Float32Array.from(values));
  const inPixels = ({ x, y }: { x: number; y: number }): number[] =>
    [x * Math.hypot(m[0], m[1]), y * Math.hypot(m[2], m[3])].map((length) => Math.min(length, LONGEST));
  if (primitive.kind === 'flood') kernels.floodTexels(output, packPremultiplied(primitive.color));
  else if (primitive.kind === 'turbulence') drawTurbulence(primitive, stage);
  else if (primitive.kind === 'lighting') drawLighting(primitive, primitive.isLinear, stage);
  else if (primitive.kind === 'colorMatrix') {
    const { values } = primitive;
    kernels.filterColorMatrix(from, output, floats(values.map((_, i) => values[(i % 4) * 5 + (i >> 2)])));
  } else if (primitive.kind === 'transfer') {
    const table = transferTable((level, channel) => transferred(primitive.functions[channel], level));
    kernels.filterTransfer(from, output, workspace.upload(table));
  } else if (primitive.kind === 'blend' && primitive.mode !== Blend.Normal)
    kernels.filterBlend(from, other, output, primitive.mode);
  else if (primitive.kind === 'blend' || primitive.kind === 'composite') {
    const operator = primitive.kind === 'blend' ? 'over' : primitive.operator;
    const terms: Terms = typeof operator === 'string' ? TERMS[operator] : [...operator, 0, 0];
    kernels.filterComposite(from, other, output, ...terms);
  } else if (primitive.kind === 'offset') {
    const [dx, dy] = apply([m[0], m[1], m[2], m[3], 0, 0], primitive.dx, primitive.dy);
    kernels.filterOffset(from, output, within(dx, stage.width), within(dy, stage.height));
  } else if (primitive.kind === 'blur') {
    const [x, y] = inPixels(primitive);
    kernels.filterBlur(from, output, x, y);
  } else if (primitive.kind === 'morphology') {
    const [x, y] = inPixels(primitive).map(Math.round);
    kernels.filterMorphology(from, output, primitive.isDilating, x, y);
  } else if (primitive.kind === 'displacement') {
    const [x, y] = inPixels(primitive).map((length, axis) =>
      floats([0, 1, 2, 3].map((channel) => (channel === primitive.channels[axis] ? within(length, LONGEST) : 0))),
    );
    kernels.filterDisplacement(from, other, output, x, y);
  } else if (primitive.kind === 'convolve') {
    const { taps, bias, edge, keepsAlpha } = primitive;
    const edges = [edge === 'duplicate', edge === 'wrap'] as const;
    kernels.filterConvolve(
      from,
      output,
      ...sidesOf(stage.box),
      floats(taps.flat()),
      taps.length,
      bias,
      ...edges,
      keepsAlpha,
    );
  } else {
    const [left, top, right, bottom] = sidesOf(inputBox).map((side) => within(side, LONGEST));
    if (isEmpty({ left, top, right, bottom })) kernels.floodTexels(output, 0);
    else kernels.filterTile(from, output, left, top, right, bottom);
  }
}
