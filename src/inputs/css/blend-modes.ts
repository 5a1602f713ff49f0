import { Blend as BlendField } from '../../../schemas/drawing-style.js';
import { Blend } from '../../render/kernels/constants.js';

/** CSS's names, in the order of the kernels' enum. */
export const BLEND_MODES: readonly string[] = BlendField.enum.slice(0, Blend.Copy);
