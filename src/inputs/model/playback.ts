import { Frames } from '../../../schemas/animation.js';
import type { ModelQuery } from '../../../schemas/query.js';
import type { Context } from '../../base/context.js';
import { overFixedLimit } from '../../base/limits.js';
import { type Motion, scaledSide } from '../../render/picture.js';
import { sizeOfPicture } from '../../render/viewing/world-view.js';

const DEFAULT_FPS = 25;
const MOST_FRAMES = Frames.maximum as number;
/** Lengths are stored in single precision, and people round them. */
const SLACK_SECONDS = 0.01;

/** Which moments of an animation are drawn. */
export interface Playback {
  /** Unset for a still. */
  motion?: Motion;
  timeOf(frame: number): number;
}

export function playbackOf(duration: number, query: ModelQuery, context: Context): Playback {
  const { time, turntable, fps } = query;
  if (time !== undefined && time > duration + SLACK_SECONDS) {
    const end = Number(duration.toPrecision(4));
    context.warnings.add('unused_option', `time is past the animation's end at ${end} seconds, which is drawn.`);
  }
  if (time !== undefined || duration === 0) return { timeOf: () => time ?? 0 };

  const wanted = Math.max(1, Math.round(duration * (fps ?? DEFAULT_FPS)));
  // Unless a rate is asked for, a long animation keeps its length and gets fewer frames.
  const frames = turntable ?? (fps ? wanted : Math.min(wanted, framesThatFit(query, context)));
  if (frames > MOST_FRAMES) throw overFixedLimit('frames', frames, MOST_FRAMES, 'Lower fps, or give a time.');
  const step = fps && !turntable ? 1 / fps : duration / frames;
  // Browsers slow down a GIF that is faster than 50, and neither format holds a frame much over a minute.
  const rate = fps ?? Math.min(50, Math.max(0.1, 1 / step));
  return { motion: { frames, fps: rate, loops: true }, timeOf: (frame) => frame * step };
}

/** Within the limits, even as a sprite sheet, whose empty cells count. */
function framesThatFit(query: ModelQuery, { budget }: Context): number {
  const [width, height] = sizeOfPicture(query).map((side) => scaledSide(side, query.scale ?? 1));
  const most = Math.min(MOST_FRAMES, Math.floor(budget.limits.pixels / (width * height)));
  const columns = Math.min(most, query.columns ?? Math.floor(Math.sqrt(most)));
  return Math.max(1, query.columns ? most - (most % columns) : columns ** 2);
}
