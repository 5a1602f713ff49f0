import type { Transform, View } from '../../../schemas/drawing-style.js';
import { invalid, quote } from '../../base/errors.js';
import { didYouMean } from '../../base/suggest.js';
import {
  type Affine,
  IDENTITY,
  multiply,
  type Point,
  rotation,
  scaling,
  translation,
} from '../../geometry/2d/affine.js';
import { type Box, boxAt, intersection } from '../../geometry/2d/box.js';
import { cosSin, radians } from '../../geometry/angle.js';

export type Step = Exclude<Transform, string>[number];

const about = ([x, y]: Point, m: Affine): Affine => multiply(translation(x, y), m, translation(-x, -y));
const mirror = (cos: number, sin: number): Affine => [cos, sin, sin, -cos, 0, 0];

function reflection(across: Extract<Step, { reflect: unknown }>['reflect'], pointer: string): Affine {
  if (typeof across === 'string') return scaling(across === 'x' ? 1 : -1, across === 'y' ? 1 : -1);
  if (typeof across === 'number') return mirror(...cosSin(2 * across));
  const [dx, dy] = [across[1][0] - across[0][0], across[1][1] - across[0][1]];
  const square = dx * dx + dy * dy;
  if (!square) throw invalid(`${pointer}/reflect`, 'The two points of a mirror must differ.');
  return about(across[0], mirror((dx * dx - dy * dy) / square, (2 * dx * dy) / square));
}

function stepMatrix(step: Step, pointer: string): Affine {
  if ('translate' in step) return translation(...step.translate);
  if ('scale' in step) return typeof step.scale === 'number' ? scaling(step.scale) : scaling(...step.scale);
  if ('rotate' in step) return rotation(step.rotate);
  if ('shear' in step) return [1, step.shear[1], step.shear[0], 1, 0, 0];
  return 'reflect' in step ? reflection(step.reflect, pointer) : step.matrix;
}

const SVG_FUNCTIONS: Record<string, { counts: number[]; step(values: number[]): Step }> = {
  matrix: { counts: [6], step: ([a, b, c, d, e, f]) => ({ matrix: [a, b, c, d, e, f] }) },
  translate: { counts: [1, 2], step: ([x, y = 0]) => ({ translate: [x, y] }) },
  scale: { counts: [1, 2], step: ([x, y = x]) => ({ scale: [x, y] }) },
  rotate: { counts: [1, 3], step: ([angle, x = 0, y = 0]) => ({ rotate: angle, about: [x, y] }) },
  skewX: { counts: [1], step: ([angle]) => ({ shear: [Math.tan(radians(angle)), 0] }) },
  skewY: { counts: [1], step: ([angle]) => ({ shear: [0, Math.tan(radians(angle))] }) },
};
const NUMBER = /[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?/gi;

export function stepsOf(transform: Transform, pointer: string): Step[] {
  if (typeof transform !== 'string') return transform;
  const calls = transform.trim() === 'none' ? [''] : transform.split(')');
  if (calls.pop()?.trim())
    throw invalid(pointer, `${quote(transform)} is not an SVG transform: a closing bracket is missing.`);
  return calls.map((call) => {
    const [head, list = '', ...extra] = call.split('(');
    const name = head.replace(/^[\s,]+/, '').trimEnd();
    if (!Object.hasOwn(SVG_FUNCTIONS, name))
      throw invalid(pointer, `${quote(name)} is not an SVG transform.${didYouMean(name, Object.keys(SVG_FUNCTIONS))}`);
    const { counts, step } = SVG_FUNCTIONS[name];
    const values = (list.match(NUMBER) ?? []).map(Number);
    if (extra.length || /[^\s,]/.test(list.replace(NUMBER, '')) || !counts.includes(values.length)) {
      throw invalid(pointer, `${name} takes ${counts.join(' or ')} plain numbers, not ${quote(list)}.`);
    }
    return step(values);
  });
}

const LARGEST_ENTRY = 1e30;

/** `outer` followed inwards by the transform. */
export function transformed(outer: Affine, transform: Transform | undefined, pointer: string): Affine {
  if (transform === undefined) return outer;
  const product = stepsOf(transform, pointer).reduce((m, step, i) => {
    const own = stepMatrix(step, `${pointer}/${i}`);
    return multiply(m, step.about ? about(step.about, own) : own);
  }, outer);
  return checked(product, pointer);
}

export function checked(m: Affine, pointer: string): Affine {
  if (m.every((entry) => Math.abs(entry) <= LARGEST_ENTRY)) return m;
  throw invalid(pointer, 'The transform, with those around it, is too large to compute with.');
}

function boxOf(area: NonNullable<View['viewport']>, pointer: string): Box {
  if ('width' in area) return boxAt(area.x ?? 0, area.y ?? 0, area.width, area.height);
  if (area.xMin >= area.xMax) throw invalid(`${pointer}/xMax`, 'Must be greater than xMin.');
  if (area.yMin >= area.yMax) throw invalid(`${pointer}/yMax`, 'Must be greater than yMin.');
  return { left: area.xMin, top: area.yMin, right: area.xMax, bottom: area.yMax };
}

/** The window-to-viewport map, and the part of the viewport that the window covers. */
export function viewMapping(view: View, canvas: Box, pointer: string): { matrix: Affine; shown: Box; flipsY: boolean } {
  const window = boxOf(view.window, `${pointer}/window`);
  const port = view.viewport ? boxOf(view.viewport, `${pointer}/viewport`) : canvas;
  const [width, height] = [window.right - window.left, window.bottom - window.top];
  let [sx, sy] = [(port.right - port.left) / width, (port.bottom - port.top) / height];
  if (view.fit && view.fit !== 'stretch') sx = sy = view.fit === 'cover' ? Math.max(sx, sy) : Math.min(sx, sy);
  const flipsY = view.window.yUp ?? view.yUp ?? false;
  const angle = view.window.rotate ?? view.rotate;
  const [cx, cy] = [(port.left + port.right) / 2, (port.top + port.bottom) / 2];
  const matrix = multiply(
    translation(cx, cy),
    scaling(sx, flipsY ? -sy : sy),
    angle ? rotation(-angle) : IDENTITY,
    translation(-(window.left + window.right) / 2, -(window.top + window.bottom) / 2),
  );
  const covered = boxAt(cx - (width * sx) / 2, cy - (height * sy) / 2, width * sx, height * sy);
  return {
    matrix,
    shown: view.fit === 'uniform' || view.fit === 'contain' ? intersection(port, covered) : port,
    flipsY,
  };
}
