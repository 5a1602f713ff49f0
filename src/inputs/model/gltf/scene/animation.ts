import { quote } from '../../../../base/errors.js';
import type { Warnings } from '../../../../base/warnings.js';
import type { Accessors } from '../data/accessors.js';
import type { Entry } from '../file/entry.js';
import { keyTimesOf, readSampler } from './sampler.js';

const WIDTHS = { translation: 3, rotation: 4, scale: 3, weights: undefined };
type Path = keyof typeof WIDTHS;

/** What an animation sets of a node, at one moment. */
export type NodeChange = Partial<Record<Path, number[]>>;
export type NodeChanges = Map<Entry, NodeChange>;

export interface Clip {
  /** In seconds, from 0 to the last key. */
  duration: number;
  changesAt(time: number): NodeChanges;
}

const samplerOf = (channel: Entry, animation: Entry): Entry => {
  const sampler = animation.list('samplers')[channel.count('sampler') ?? channel.missing('sampler')];
  if (!sampler) throw channel.damaged('refers to a sampler that does not exist', 'sampler');
  return sampler;
};

export const durationOf = (animation: Entry, accessors: Accessors): number =>
  animation
    .list('channels')
    .reduce((end, channel) => Math.max(end, keyTimesOf(samplerOf(channel, animation), accessors).at(-1) ?? 0), 0);

export function readClip(animation: Entry, root: Entry, accessors: Accessors, warnings: Warnings): Clip {
  const tracks = animation.list('channels').flatMap((channel) => {
    const { node, path } = targetOf(channel.child('target') ?? channel.missing('target'), root);
    if (!Object.hasOwn(WIDTHS, path)) {
      warnings.add('unsupported_feature', `The animation of ${quote(path)} is not played.`);
      return [];
    }
    // The specification has a channel with no node ignored.
    if (!node) return [];
    const valueAt = readSampler(samplerOf(channel, animation), WIDTHS[path as Path], path === 'rotation', accessors);
    return { node, path, valueAt };
  });
  return {
    duration: durationOf(animation, accessors),
    changesAt(time) {
      const changes: NodeChanges = new Map();
      for (const { node, path, valueAt } of tracks) changes.set(node, { ...changes.get(node), [path]: valueAt(time) });
      return changes;
    },
  };
}

/** KHR_animation_pointer can name any property, and among them those that the core animates. */
function targetOf(target: Entry, root: Entry): { node?: Entry; path: string } {
  const pointer = target.extension('KHR_animation_pointer')?.text('pointer');
  if (pointer === undefined)
    return { node: target.link('node', 'nodes'), path: target.text('path') ?? target.missing('path') };
  const [, index, path] = /^\/nodes\/(\d+)\/(\w+)$/.exec(pointer) ?? [];
  const node = root.list('nodes')[Number(index)];
  return node ? { node, path } : { path: pointer };
}
