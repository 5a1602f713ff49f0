import { Blend } from '../../render/kernels/constants.js';

/** CSS's names, in the order of the kernels' enum. */
export const BLEND_MODES: readonly string[] = Array.from({ length: Blend.Copy }, (_, mode) =>
  Blend[mode].replace(/(?<=.)[A-Z]/g, '-$&').toLowerCase(),
);

/** `plus-lighter` is a way of compositing, and so is no mode of `feBlend`. */
export const FILTER_BLEND_MODES: readonly string[] = BLEND_MODES.slice(0, Blend.PlusLighter);
