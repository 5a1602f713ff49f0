import { multiply as compose, rotation } from '../../../geometry/2d/affine.js';
import { multiply, transformDirection } from '../../../geometry/3d/mat4.js';
import { length } from '../../../geometry/3d/vec3.js';
import { colorOf } from '../../dxf-file/colors.js';
import { flattened, normalOf, planeAlong, planeOf, X_AXIS } from '../../dxf-file/planes.js';
import type { DxfRecord } from '../../dxf-file/record.js';
import { foregroundOn } from '../pens.js';
import type { Visit } from '../plotter.js';
import { type Columns, TextBox } from './text-box.js';

const Behind = { filled: 1, likeBackground: 2, framed: 16 };
const MOST_COLUMNS = 100;
const EXACT_SPACING = 2;

/** Before AutoCAD 2018 each column is an MTEXT of its own. */
function columnsOf({ embedded }: DxfRecord): Columns | undefined {
  if (!embedded?.number(71)) return undefined;
  const [width, gutter, given] = [embedded.number(44), embedded.number(45), embedded.numbers(46)];
  if (!(width > 0)) return undefined;
  const count = embedded.number(72) || Math.round((embedded.number(42) + gutter) / (width + gutter));
  const heights = Array.from(
    { length: Math.min(Math.max(count, 1) || 1, MOST_COLUMNS) },
    (_, i) => given[i] ?? embedded.number(41),
  );
  return { width, gutter, heights };
}

/** `source` stands for the entity's own text. */
export function plotMtext({ entity, pen, viewFromWorld, plotter }: Visit, source?: string): void {
  const { document, typesetter } = plotter;
  const style = typesetter.style(document.row('STYLE', entity.key(7)));
  const height = entity.number(40) || style.height || document.variable('$TEXTSIZE').number(40) || 1;
  const text = new TextBox(
    {
      source: source ?? entity.texts(3).join('') + entity.text(1),
      style,
      height,
      attachment: entity.number(71, 1),
      width: entity.number(41),
      spacing: entity.number(44) || 1,
      isSpacingExact: entity.number(73) === EXACT_SPACING,
      columns: columnsOf(entity),
    },
    plotter,
  );
  // A direction wins over an angle.
  const hasDirection = length(entity.point(11)) > 0;
  const direction = hasDirection ? entity.point(11) : transformDirection(planeOf(entity), X_AXIS);
  const plane = flattened(multiply(viewFromWorld, planeAlong(entity.point(10), direction, normalOf(entity))));
  const viewFromText = hasDirection ? plane : compose(plane, rotation(entity.number(50)));
  const behind = entity.number(90);
  const frame = text.frame((entity.number(45, 1.5) - 1) * height);
  const mask =
    behind & Behind.likeBackground ? 'background' : behind & Behind.filled ? colorOf(entity, 63, 421) : undefined;
  if (mask) plotter.fill(frame, { color: mask, opacity: 1 }, viewFromText);
  if (behind & Behind.framed) plotter.line(frame, pen, viewFromText);
  text.plot(
    viewFromText,
    typeof mask === 'object' && pen.color === 'foreground' ? { ...pen, color: foregroundOn(mask) } : pen,
  );
}
