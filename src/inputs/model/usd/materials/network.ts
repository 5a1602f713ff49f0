// Follows the nodes of a material: those of UsdPreviewSurface, and the simple ones of MaterialX.
import { type Affine, IDENTITY, multiply } from '../../../../geometry/2d/affine.js';
import type { Wrap } from '../../../../render/3d/material.js';
import { uvTransform } from '../../scene-graph/transforms.js';
import { checkNesting } from '../../scene-graph/tree-limits.js';
import type { Prim } from '../prim.js';
import {
  channelOf,
  constant,
  mixed,
  product,
  type Signal,
  scaled,
  sum,
  type TextureSource,
  UNCHANGED,
  varies,
} from './signal.js';

const LONGEST_CONNECTION = 16;
const WRAPS = new Map<string | undefined, Wrap>([
  ['clamp', 'clamp'],
  ['black', 'clamp'],
  ['constant', 'clamp'],
  ['mirror', 'mirror'],
]);
const CHANNEL = /^outputs:(?:out)?([rgbaxyzw])$/;

/** A shader's name without MaterialX's prefix and types, as `image` for `ND_image_color3`. */
export function kindOf(shader: Prim): string {
  const file = /([^/\\]*)\.mdl$/.exec(shader.text('info:mdl:sourceAsset')?.slice(-100) ?? '')?.[1];
  const name = shader.text('info:id') ?? file ?? '';
  return name.replace(/^ND_|_(float|color|vector|integer|boolean|string|surfaceshader|\d).*/g, '');
}

/** Follows connections to the property that has the value, or to the output of a shader. */
export function follow(start: Prim, property: string): { prim: Prim; name: string; shader?: Prim } {
  let [prim, name] = [start, property];
  let valued = { prim, name };
  for (let step = 0; step < LONGEST_CONNECTION; step++) {
    const [path] = prim.targets(name);
    const next = prim.at(path);
    if (!next) break;
    [prim, name] = [next, path.split('.')[1] ?? 'outputs:out'];
    if (prim.type !== 'NodeGraph' && prim.type !== 'Material' && name.startsWith('outputs:'))
      return { ...valued, name, shader: prim };
    if (prim.has(name)) valued = { prim, name };
  }
  return valued;
}

/** The value of an input that no node feeds. */
export function setting(shader: Prim, input: string): ReturnType<Prim['value']> {
  const { prim, name, shader: node } = follow(shader, `inputs:${input}`);
  if (!node) return prim.value(name);
  return kindOf(node) === 'constant' ? node.value('inputs:value') : shader.value(`inputs:${input}`);
}

export const numbersOf = (shader: Prim, input: string, ...usual: number[]): number[] => {
  const { numbers } = setting(shader, input);
  return numbers?.length ? [...numbers.subarray(0, 4)] : usual;
};

const pairOf = (shader: Prim, input: string, usual: number): number[] => {
  const [u, v = u] = numbersOf(shader, input, usual);
  return [u, v];
};

const primvarOf = (reader: Prim): string | undefined =>
  (setting(reader, 'varname').texts ?? setting(reader, 'geomprop').texts)?.[0];

/** The image that an input names. Nothing if it names none. */
export function fileOf(shader: Prim, input: string): TextureSource | undefined {
  const { texts: [name] = [], from } = setting(shader, input);
  const holder = follow(shader, `inputs:${input}`);
  const space = setting(shader, 'sourceColorSpace').texts?.[0] ?? holder.prim.text(holder.name, 'colorSpace') ?? '';
  const colorSpace = /^(raw|lin|none|data)/i.test(space) ? 'linear' : /^srgb/i.test(space) ? 'srgb' : undefined;
  return name && from ? { name, layer: from.layer, colorSpace } : undefined;
}

/** What a node does to texture coordinates, and the input at which it takes them. */
function placementOf(node: Prim): [Affine, string] | undefined {
  const pair = (input: string, usual = 0): number[] => pairOf(node, input, usual);
  const moved = (offset: number[], sign = 1): Affine => [1, 0, 0, 1, offset[0] * sign, offset[1] * sign];
  switch (kindOf(node)) {
    case 'UsdTransform2d':
      return [uvTransform(pair('scale', 1), pair('rotation')[0], pair('translation')), 'in'];
    case 'place2d': {
      const turned = uvTransform(
        pair('scale', 1).map((size) => 1 / size),
        -pair('rotate')[0],
        pair('pivot'),
      );
      return [multiply(moved(pair('offset'), -1), multiply(turned, moved(pair('pivot'), -1))), 'texcoord'];
    }
    case 'tiledimage':
      return [multiply(moved(pair('uvoffset'), -1), uvTransform(pair('uvtiling', 1), 0, [0, 0])), 'texcoord'];
    case 'multiply':
      return [uvTransform(pair('in2', 1), 0, [0, 0]), 'in1'];
    case 'add':
      return [moved(pair('in2')), 'in1'];
    case 'convert':
    case 'dot':
      return [IDENTITY, 'in'];
    default:
      return undefined;
  }
}

/** The nodes of one material. */
export class Network {
  private readonly results = new Map<Prim, Signal | undefined>();
  private depth = 0;

  /** `leaveOut` is told the kind of each node that cannot be followed. */
  constructor(readonly leaveOut: (kind: string) => void) {}

  /** Nothing if the input is not given, or not understood and without a value of its own. */
  input(shader: Prim, input: string): Signal | undefined {
    const { shader: node, name } = follow(shader, `inputs:${input}`);
    const own = numbersOf(shader, input);
    const value = own.length > 0 ? constant(...own) : undefined;
    const result = node && this.resultOf(node);
    if (!result) return value;
    const letter = CHANNEL.exec(name)?.[1];
    const signal = letter ? channelOf(result, 'rgbaxyzw'.indexOf(letter) % 4) : result;
    return { ...signal, value: signal.value ?? value?.value };
  }

  private resultOf(node: Prim): Signal | undefined {
    if (this.results.has(node)) return this.results.get(node);
    // This ends a circle.
    this.results.set(node, undefined);
    checkNesting(++this.depth);
    const result = this.evaluate(node);
    this.depth--;
    if (!result) this.leaveOut(kindOf(node));
    this.results.set(node, result);
    return result;
  }

  private evaluate(node: Prim): Signal | undefined {
    const input = (name: string, usual: number): Signal => this.input(node, name) ?? constant(usual);
    const standIn = (): Signal | undefined => this.input(node, 'fallback') ?? this.input(node, 'default');
    // Files that were written by hand often give a shader no name.
    const kind = kindOf(node) || (node.has('inputs:file') ? 'UsdUVTexture' : 'UsdPrimvarReader');
    switch (kind) {
      case 'UsdUVTexture':
      case 'image':
      case 'tiledimage':
      case 'gltf_image':
      case 'gltf_colorimage':
      case 'gltf_normalmap': {
        const signal = { ...UNCHANGED, texture: this.textureOf(node), value: standIn()?.value };
        if (kind !== 'UsdUVTexture') return scaled(signal, numbersOf(node, 'factor', ...numbersOf(node, 'color', 1)));
        return { ...scaled(signal, numbersOf(node, 'scale', 1), numbersOf(node, 'bias', 0)), value: signal.value };
      }
      case 'UsdPrimvarReader':
      case 'geompropvalue':
      case 'geomcolor':
        return { ...UNCHANGED, value: standIn()?.value, primvar: primvarOf(node) ?? 'displayColor' };
      case 'constant':
        return input('value', 0);
      case 'convert':
      case 'dot':
      case 'separate2':
      case 'separate3':
      case 'separate4':
      case 'normal_map_decode':
        return input('in', 0);
      case 'normalmap':
        return { ...input('in', 0), strength: numbersOf(node, 'scale', 1)[0] };
      case 'extract':
        return channelOf(input('in', 0), numbersOf(node, 'index', 0)[0]);
      case 'swizzle': {
        const [first = 'r', second = first] = setting(node, 'channels').texts?.[0] ?? '';
        return first === second ? channelOf(input('in', 0), 'rgbaxyzw'.indexOf(first) % 4) : input('in', 0);
      }
      case 'multiply':
        return product(input('in1', 0), input('in2', 1));
      case 'divide': {
        const divisor = input('in2', 1);
        return varies(divisor) ? undefined : scaled(input('in1', 0), divisor.value?.map((value) => 1 / value) ?? [1]);
      }
      case 'add':
        return sum(input('in1', 0), input('in2', 0));
      case 'subtract':
        return sum(input('in1', 0), scaled(input('in2', 0), [-1]));
      case 'invert':
        return sum(input('amount', 1), scaled(input('in', 0), [-1]));
      case 'mix':
        return mixed(input('bg', 0), input('fg', 0), input('mix', 0));
      default:
        return undefined;
    }
  }

  private textureOf(node: Prim): TextureSource | undefined {
    const file = fileOf(node, 'file');
    if (!file) return undefined;
    const wrap = (...inputs: string[]): Wrap | undefined =>
      WRAPS.get(inputs.flatMap((input) => setting(node, input).texts ?? [])[0]);
    let transform = placementOf(node)?.[0] ?? IDENTITY;
    let source = follow(node, 'inputs:st').shader ?? follow(node, 'inputs:texcoord').shader;
    for (let step = 0; source && step < LONGEST_CONNECTION; step++) {
      const placement = placementOf(source);
      if (!placement) break;
      transform = multiply(transform, placement[0]);
      source = follow(source, `inputs:${placement[1]}`).shader;
    }
    const uvSet = source && primvarOf(source);
    if (source && !uvSet && !/^(texcoord|UsdPrimvarReader|)$/.test(kindOf(source))) this.leaveOut(kindOf(source));
    return { ...file, wrapU: wrap('wrapS', 'uaddressmode'), wrapV: wrap('wrapT', 'vaddressmode'), transform, uvSet };
  }
}
