import { cssColor, type Rgba } from '../../base/color.js';
import type { Affine } from '../../geometry/2d/affine.js';
import type { Box } from '../../geometry/2d/box.js';
import { Blend } from '../../render/kernels/constants.js';
import { decimal, matrixText, precise } from '../vector/numbers.js';

/** XML cannot hold control characters or lone surrogates at all, even escaped. */
export const escaped = (text: string): string =>
  text.replace(/[&<>"']/g, (c) => `&#${c.charCodeAt(0)};`).replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ');

export const attribute = (name: string, value: string | undefined | false): string =>
  value ? ` ${name}="${value}"` : '';
export const transformOf = (matrix: Affine): string => `matrix(${matrixText(matrix)})`;
export const blendName = (blend: Blend): string => Blend[blend].replace(/\B[A-Z]/, '-$&').toLowerCase();

export const regionOf = ({ left, top, right, bottom }: Box): string =>
  `x="${precise(left)}" y="${precise(top)}" width="${precise(right - left)}" height="${precise(bottom - top)}"`;

/** SVG 1.1 has no colours with alpha, and plotters' software often reads nothing later. */
export const colorAttributes = (name: string, opacityName: string, [r, g, b, a]: Rgba): string =>
  `${name}="${cssColor([r, g, b, 1])}"${attribute(opacityName, a < 1 && decimal(a))}`;
