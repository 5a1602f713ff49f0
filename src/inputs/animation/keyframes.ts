// Keyframes for drawings and scenes alike. Each frame, tracks write their values into the request, which is resolved anew.
import { cssColor, mixColors, parseColor } from '../../base/color.js';
import { invalid, quote } from '../../base/errors.js';
import { didYouMean } from '../../base/suggest.js';
import type { Motion } from '../../render/picture.js';

export interface Keyframe {
  at: number;
  easing?: keyof typeof EASINGS;
}

export interface Animation {
  frames: number;
  fps?: number;
  loop?: boolean;
  tracks: { target: string; keyframes: Keyframe[] }[];
}

export type Fields = Record<string, unknown>;
/** Gives the value `t` of the way between two. `pointer` is that of the later one. */
type Mixer = (from: never, to: never, t: number, pointer: string) => unknown;

export interface Targets {
  /** Nodes by id. Several may share one. */
  nodes: Map<string, Fields[]>;
  /** The object of a node that holds a field, or undefined if the field does not apply to it. */
  holderOf(node: Fields, field: string): Fields | undefined;
  mixers: Record<string, Mixer>;
}

const EASINGS = {
  linear: (t: number) => t,
  'ease-in': (t: number) => t * t,
  'ease-out': (t: number) => t * (2 - t),
  'ease-in-out': (t: number) => t * t * (3 - 2 * t),
  step: () => 0,
};

/** Numbers are mixed wherever they lie; all else must be the same in both. */
export function mixAlike(from: unknown, to: unknown, t: number, pointer: string): unknown {
  if (typeof from === 'number' && typeof to === 'number') return from + (to - from) * t;
  if (from === to) return from;
  const keysOf = (value: unknown): string =>
    value && typeof value === 'object' ? Object.keys(value).sort().join() : '?';
  if (keysOf(from) === '?' || keysOf(from) !== keysOf(to))
    throw invalid(pointer, 'Must have the same form as in the keyframe before, so that the two can be mixed.');
  const entries = Object.entries(from as Fields).map(([key, value]) => [
    key,
    mixAlike(value, (to as Fields)[key], t, `${pointer}/${key}`),
  ]);
  return Array.isArray(from) ? entries.map(([, value]) => value) : Object.fromEntries(entries);
}

export function mixCssColors(from: string, to: string, t: number, pointer: string): string {
  const [a, b] = [from, to].map((text) => parseColor(text === 'none' ? 'transparent' : text, pointer));
  return cssColor(mixColors(a, b, t));
}

/** Finds every node that has an id, wherever it is nested. */
export function nodesById(value: unknown, nodes = new Map<string, Fields[]>()): Map<string, Fields[]> {
  if (!value || typeof value !== 'object' || (Array.isArray(value) && typeof value[0] !== 'object')) return nodes;
  const { id } = value as Fields;
  if (typeof id === 'string')
    nodes
      .set(id, nodes.get(id) ?? [])
      .get(id)
      ?.push(value as Fields);
  for (const child of Object.values(value)) nodesById(child, nodes);
  return nodes;
}

function channelOf(
  keyframes: Keyframe[],
  field: string,
  pointer: string,
  { nodes, holderOf, mixers }: Targets,
  target: string,
): (time: number) => void {
  const keys = keyframes
    .map((keyframe, i) => ({
      ...keyframe,
      value: (keyframe as unknown as Fields)[field] as never,
      pointer: `${pointer}/keyframes/${i}/${field}`,
    }))
    .filter((key) => key.value !== undefined);
  const holders = (nodes.get(target) ?? []).map((node) => holderOf(node, field));
  if (holders.includes(undefined)) throw invalid(keys[0].pointer, `Does not apply to ${quote(target)}.`);
  const mix = mixers[field] ?? mixAlike;
  // Mixing each pair once finds a mismatch before any frame is drawn.
  for (const [i, key] of keys.entries()) mix(keys[Math.max(0, i - 1)].value, key.value, 0.5, key.pointer);
  return (time) => {
    const from = keys.findLast((key) => key.at <= time + 1e-12) ?? keys[0];
    const to = keys.find((key) => key.at > time + 1e-12) ?? from;
    const t = to.at > from.at ? EASINGS[from.easing ?? 'linear']((time - from.at) / (to.at - from.at)) : 0;
    const value = t > 0 ? mix(from.value, to.value, t, to.pointer) : from.value;
    for (const holder of holders) (holder as Fields)[field] = value;
  };
}

export function timingOf({ frames, fps = 25, loop = true }: Animation): Motion {
  return { frames, fps, loops: loop };
}

/** Returns a function that poses the request for a frame. */
export function animator(animation: Animation, targets: Targets): (frame: number) => void {
  const { frames, loops } = timingOf(animation);
  const owners = new Map<string, number>();
  const channels = animation.tracks.flatMap(({ target, keyframes }, i) => {
    const pointer = `/animation/tracks/${i}`;
    if (!targets.nodes.has(target))
      throw invalid(
        `${pointer}/target`,
        `Nothing has the id ${quote(target)}.${didYouMean(target, [...targets.nodes.keys()].slice(0, 1000))}`,
      );
    const early = keyframes.findIndex((keyframe, k) => k > 0 && keyframe.at < keyframes[k - 1].at);
    if (early > 0) throw invalid(`${pointer}/keyframes/${early}/at`, 'Must not be earlier than the keyframe before.');
    const fields = new Set(keyframes.flatMap(Object.keys).filter((key) => key !== 'at' && key !== 'easing'));
    for (const field of fields) {
      const owner = owners.get(`${field} ${target}`);
      if (owner !== undefined)
        throw invalid(
          `${pointer}/keyframes/${keyframes.findIndex((keyframe) => field in keyframe)}/${field}`,
          `Track ${owner} already sets the ${field} of ${quote(target)}. ${
            field === 'transform'
              ? 'List both steps in each keyframe of one track.'
              : 'List all its keyframes in one track.'
          }`,
        );
      owners.set(`${field} ${target}`, i);
    }
    return [...fields].map((field) => channelOf(keyframes, field, pointer, targets, target));
  });
  return (frame) => {
    for (const channel of channels) channel(frame / (loops ? frames : Math.max(1, frames - 1)));
  };
}
