import { Blend as BlendField } from '../../../schemas/drawing-style.js';
import { Blend } from '../../render/kernels/constants.js';

/** CSS's names, in the order of the kernels' enum. */
export const BLEND_MODES: readonly string[] = BlendField.enum.slice(0, Blend.Copy);

/** `plus-lighter` is a way of compositing, and so is no mode of `feBlend`. */
export const FILTER_BLEND_MODES: readonly string[] = BLEND_MODES.slice(0, Blend.PlusLighter);
