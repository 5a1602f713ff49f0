// Runs the primitives of a filter in turn, in buffers of one size that are reused once nothing needs them.
import { type Affine, multiply, translation } from '../../../geometry/2d/affine.js';
import { type Box, boxAt, EVERYWHERE, intersection, isEmpty, transformBox } from '../../../geometry/2d/box.js';
import { Framebuffer } from '../../framebuffer.js';
import type { Workspace } from '../../kernels/host/workspace.js';
import { type FilterOf, SOURCE } from './filter.js';
import { drawPrimitive } from './primitives.js';

interface Result {
  texels: number;
  isLinear: boolean;
}

const BYTES_A_TEXEL = 8;

function rounded({ left, top, right, bottom }: Box): Box {
  return { left: Math.round(left), top: Math.round(top), right: Math.round(right), bottom: Math.round(bottom) };
}

/** For each result that counts, the last primitive that takes it. */
function lastUses({ primitives }: FilterOf<unknown>): Map<number, number> {
  const uses = new Map([[primitives.length - 1, Infinity]]);
  for (let i = primitives.length - 1; i >= 0; i--)
    for (const input of uses.has(i) ? primitives[i].inputs : []) if (!uses.has(input)) uses.set(input, i);
  return uses;
}

/** The result within a box of pixels. `draw` paints the source, or the items of an image primitive, in their space. */
export function evaluateFilter<Content>(
  filter: FilterOf<Content>,
  source: Content,
  pixelFromUser: Affine,
  box: Box,
  workspace: Workspace,
  draw: (content: Content, buffer: Framebuffer) => void,
): Framebuffer {
  const { kernels } = workspace;
  const { primitives, region = EVERYWHERE } = filter;
  const pixels = new Framebuffer(workspace, box);
  const { width, height } = pixels;
  const bufferFromUser = multiply(translation(-box.left, -box.top), pixelFromUser);
  const pixelsOf = (subregion?: Box): Box =>
    subregion ? rounded(transformBox(bufferFromUser, subregion)) : EVERYWHERE;
  const [uses, results, free] = [lastUses(filter), new Map<number, Result>(), [] as number[]];
  const take = (): number => free.pop() ?? kernels.allocate(width * height * BYTES_A_TEXEL);
  const drawn = (content: Content): Result => {
    const texels = take();
    pixels.clear();
    workspace.scoped(() => draw(content, pixels));
    // The content may have had filters of its own.
    kernels.setFilterSize(width, height);
    kernels.texelsFromPixels(pixels.pixels, texels);
    return { texels, isLinear: false };
  };
  const convert = (result: Result, isLinear: boolean): number => {
    if (result.isLinear === isLinear) return result.texels;
    const texels = take();
    kernels.filterConvert(result.texels, texels, isLinear);
    free.push(result.texels);
    Object.assign(result, { texels, isLinear });
    return texels;
  };
  kernels.setFilterSize(width, height);
  if (uses.has(SOURCE)) results.set(SOURCE, drawn(source));
  for (const [i, primitive] of primitives.entries()) {
    if (!uses.has(i)) continue;
    const { kind, subregion } = primitive;
    const given = primitive.inputs.map((input) => results.get(input) as Result);
    const isLinear = kind === 'offset' || kind === 'tile' ? given[0].isLinear : primitive.isLinear && kind !== 'flood';
    const inputs = given.map((result) => convert(result, isLinear));
    const result = primitive.kind === 'image' ? drawn(primitive.items) : { texels: take(), isLinear };
    const own = intersection(boxAt(0, 0, width, height), pixelsOf(subregion));
    if (primitive.kind !== 'image' && !isEmpty(own)) {
      const inputBox = pixelsOf(primitives[primitive.inputs[0]]?.subregion ?? filter.region);
      const stage = { workspace, bufferFromUser, width, height, inputs, output: result.texels, box: own, inputBox };
      workspace.scoped(() => drawPrimitive(primitive, { ...stage, subregion: subregion ?? region }));
    }
    if (isEmpty(own)) kernels.floodTexels(result.texels, 0);
    else if (subregion) kernels.cropTexels(result.texels, own.left, own.top, own.right, own.bottom);
    results.set(i, result);
    for (const input of new Set(primitive.inputs))
      if (uses.get(input) === i) free.push((results.get(input) as Result).texels);
  }
  kernels.pixelsFromTexels(convert(results.get(primitives.length - 1) as Result, false), pixels.pixels);
  return pixels;
}
