import { type TProperties, Type } from '@sinclair/typebox';
import { between, Fraction, Name, oneOf, optional, record, required, whole } from './fields.js';

export const Frames = whole(1, 1000);
export const FramesPerSecond = between(0.1, 100);

const Easing = oneOf('linear', 'ease-in', 'ease-out', 'ease-in-out', 'step');

/** Drawings and scenes animate alike, and differ in what a keyframe can set. */
export function animationOf<T extends TProperties>(values: T, special: string) {
  const keyframe = record({
    at: required(Fraction, 'When, from 0 (the first frame) to 1 (the end).'),
    easing: optional(Easing, 'How values move from this keyframe to the next. Default linear.'),
    ...values,
  });
  const track = record({
    target: required(Name, `The id of a node, or "${special}".`),
    keyframes: required(Type.Array(keyframe, { minItems: 1, maxItems: 1000 }), 'In order of time.'),
  });
  return record({
    frames: required(Frames, 'How many frames are drawn.'),
    fps: optional(FramesPerSecond, 'Frames a second. Default 25.'),
    loop: optional(
      Type.Boolean(),
      'By default it repeats, and stops a frame short of 1 so that the seam is even. If false it plays once, and ends at 1.',
    ),
    tracks: required(
      Type.Array(track, { maxItems: 10_000 }),
      'What changes. Only one track may set each field of a target.',
    ),
  });
}
