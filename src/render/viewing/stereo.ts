import type { Camera } from '../../../schemas/camera.js';
import { invalid } from '../../base/errors.js';
import type { Box } from '../../geometry/2d/box.js';
import { eyeOf, type Shot } from '../3d/projection.js';
import type { Framebuffer } from '../framebuffer.js';

export interface Eye {
  shot: Shot;
  box: Box;
  /** An anaglyph's left eye, which is drawn apart and gives only the red. */
  isRed?: boolean;
}

export const isAnaglyph = ({ stereo }: Camera): boolean =>
  (typeof stereo === 'object' ? stereo.mode : stereo) === 'anaglyph';

export function eyesOf(camera: Camera, shot: Shot, box: Box): Eye[] {
  const { stereo } = camera;
  if (!stereo) return [{ shot, box }];
  if (!shot.isPerspective)
    throw invalid('/camera/stereo', 'Needs a perspective: moving the eye sideways changes no parallel view.');
  const { convergence = shot.focus, separation = convergence / 30 } = typeof stereo === 'object' ? stereo : {};
  const [left, right] = [-0.5, 0.5].map((side) => eyeOf(shot, side * separation, convergence));
  if (isAnaglyph(camera))
    return [
      { shot: left, box, isRed: true },
      { shot: right, box },
    ];
  const middle = (box.left + box.right) / 2;
  return [
    { shot: left, box: { ...box, right: middle } },
    { shot: right, box: { ...box, left: middle } },
  ];
}

/** Takes the red of every pixel from the left eye's picture. */
export function mergeAnaglyph(right: Framebuffer, left: Framebuffer): void {
  const [target, source] = [right.words(), left.words()];
  for (let i = 0; i < target.length; i++)
    target[i] = (source[i] & 0xff) | (target[i] & 0xffff00) | (Math.max(source[i] >>> 24, target[i] >>> 24) << 24);
}
