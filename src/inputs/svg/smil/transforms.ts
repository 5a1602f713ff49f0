// What animateTransform and animateMotion add to an element's transform.

import type { Element } from '../../../css/element.js';
import { type Affine, IDENTITY, multiply, rotation, translation } from '../../../geometry/2d/affine.js';
import { PathRuler } from '../../../geometry/2d/path-ruler.js';
import { parsePathUpToError } from '../../../geometry/2d/path-syntax.js';
import { childrenNamed } from '../xml/element.js';
import type { Rest } from './intervals.js';
import { interpolated, listIn, type Operands, sampleOf } from './sampling.js';
import { type Value, valueIn } from './values.js';

export interface TransformStep {
  matrix: Affine;
  isAdditive: boolean;
}

const slope = (angle: number): number => Math.tan((angle * Math.PI) / 180);

/** Each type's arguments with their defaults, and its matrix. */
const TYPES = new Map<string, [(given: number[]) => number[], (all: number[]) => Affine]>([
  ['translate', [([x, y = 0]) => [x, y], ([x, y]) => translation(x, y)]],
  ['scale', [([x, y = x]) => [x, y], ([x, y]) => [x, 0, 0, y, 0, 0]]],
  [
    'rotate',
    [
      ([angle, x = 0, y = 0]) => [angle, x, y],
      ([angle, x, y]) => multiply(translation(x, y), rotation(angle), translation(-x, -y)),
    ],
  ],
  ['skewX', [([angle]) => [angle], ([angle]) => [1, 0, slope(angle), 1, 0, 0]]],
  ['skewY', [([angle]) => [angle], ([angle]) => [1, slope(angle), 0, 1, 0, 0]]],
]);

/** Arguments are plain numbers, so they always suit each other. */
const onMismatch = (): void => {};

function stepOf(animation: Element, type: string, rest: Rest): TransformStep | undefined {
  const [complete, matrixOf] = TYPES.get(type) ?? [];
  if (!complete || !matrixOf) return undefined;
  const read = (text: string): Value => ({ numbers: complete(valueIn(text, 'transform').numbers) });
  const operands: Operands = { read, underlying: () => read('0'), onMismatch };
  const sample = sampleOf(animation, rest, operands);
  if (!sample?.value.numbers.every(Number.isFinite)) return undefined;
  return { matrix: matrixOf(sample.value.numbers), isAdditive: sample.isAdditive };
}

export const transformStepOf = (animation: Element, rest: Rest): TransformStep | undefined =>
  stepOf(animation, animation.attributes.type?.trim() ?? 'translate', rest);

export class Motions {
  /** By path data, since many may follow one long path. */
  private readonly tracks = new Map<string, { ruler: PathRuler; start: Affine }>();

  constructor(private readonly find: (url: string | undefined) => Element | undefined) {}

  stepOf(animation: Element, rest: Rest): TransformStep | undefined {
    const { attributes } = animation;
    const linked = this.find(childrenNamed(animation, 'mpath')[0]?.attributes.href);
    const data = (linked?.name === 'path' ? linked.attributes.d : undefined) ?? attributes.path;
    const paced = { ...animation, attributes: { calcMode: 'paced', ...attributes } };
    return data?.trim() ? this.stepAlong(data, attributes, rest) : stepOf(paced, 'translate', rest);
  }

  private frameAt(data: string, share: number): Affine {
    let track = this.tracks.get(data);
    if (!track) {
      const { path } = parsePathUpToError(data);
      track = { ruler: new PathRuler(path), start: translation(path.values[0] ?? 0, path.values[1] ?? 0) };
      this.tracks.set(data, track);
    }
    return track.ruler.frameAt(share * track.ruler.length) ?? track.start;
  }

  private stepAlong(data: string, attributes: Element['attributes'], rest: Rest): TransformStep | undefined {
    const { keyPoints, keyTimes, calcMode, rotate = '', accumulate, additive } = attributes;
    const points = listIn(keyPoints).map((text) => valueIn(text, 'keyPoints'));
    const timing = { ...attributes, calcMode: calcMode === 'paced' ? 'linear' : calcMode };
    const share =
      points.length && keyTimes ? interpolated(points, timing, rest.progress, onMismatch)?.numbers[0] : rest.progress;
    if (share === undefined) return undefined;
    const [cos, sin, , , x, y] = this.frameAt(data, share);
    const [, , , , endX, endY] = this.frameAt(data, 1);
    const laps = accumulate === 'sum' ? rest.iteration : 0;
    const heading: Affine = rotate.startsWith('auto') ? [cos, sin, -sin, cos, 0, 0] : IDENTITY;
    // Chromium does not turn by a fixed angle.
    const turn = rotation(rotate === 'auto-reverse' ? 180 : 0);
    const matrix = multiply(translation(x + endX * laps, y + endY * laps), heading, turn);
    return { matrix, isAdditive: additive === 'sum' };
  }
}
