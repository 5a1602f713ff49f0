// TEXT, and the attributes of blocks.
import { multiply, rotation, scaling, translation } from '../../../geometry/2d/affine.js';
import { degrees } from '../../../geometry/angle.js';
import { unescaped } from '../../dxf-file/code-page.js';
import { elevationOf } from '../../dxf-file/outlines.js';
import { flatPlaneOf } from '../../dxf-file/planes.js';
import type { Plot, Visit } from '../plotter.js';
import { type Format, type Piece, plotPiece, widthOf, withControls, withSymbols } from './format.js';
import { plotMtext } from './mtext.js';

const Across = { left: 0, center: 1, right: 2, aligned: 3, middle: 4, fitted: 5 };
/** For the baseline, the bottom, the middle and the top: how far above the baseline each lies, in heights. */
const RISES = [0, -1 / 3, 1 / 2, 1];
const Mirrored = { backwards: 2, upsideDown: 4 };
const Attribute = { invisible: 1, constant: 2 };
const SWITCHES = { u: 'isUnderlined', o: 'isOverlined', k: 'isStruck' } as const;

function piecesOf(source: string, first: Format): Piece[] {
  let format = first;
  return source.split(/%%([uok])/i).flatMap((part, i) => {
    if (i % 2 === 0) return part ? [{ text: withSymbols(part).replace(/\p{Cc}/gu, ' '), format }] : [];
    const rule = SWITCHES[part.toLowerCase() as keyof typeof SWITCHES];
    format = { ...format, [rule]: !format[rule] };
    return [];
  });
}

function plotLineOfText({ entity, pen, viewFromWorld, plotter }: Visit, source: string, verticalCode: number): void {
  const { document, typesetter } = plotter;
  typesetter.count(source);
  const style = typesetter.style(document.row('STYLE', entity.key(7)));
  const height = entity.number(40) || style.height || document.variable('$TEXTSIZE').number(40) || 1;
  const format = {
    font: style.font,
    height,
    widthFactor: entity.number(41) || 1,
    slant: entity.number(51),
    tracking: 1,
  };
  const pieces = piecesOf(withControls(unescaped(source)), format);
  const widths = pieces.map((piece) => widthOf(piece, typesetter));
  const width = widths.reduce((sum, own) => sum + own, 0);
  if (!width) return;
  const [across, vertical, mirrored] = [entity.number(72), entity.number(verticalCode), entity.number(71)];
  const first = entity.point(10);
  const second = (across || vertical) && entity.has(11) ? entity.point(11) : first;
  const [dx, dy] = [second[0] - first[0], second[1] - first[1]];
  const isStretched = (across === Across.aligned || across === Across.fitted) && (dx || dy);
  const stretch = isStretched ? Math.hypot(dx, dy) / width : 1;
  const viewFromText = multiply(
    flatPlaneOf(entity, viewFromWorld, elevationOf(entity)),
    isStretched ? translation(first[0] + dx / 2, first[1] + dy / 2) : translation(second[0], second[1]),
    rotation(isStretched ? degrees(Math.atan2(dy, dx)) : entity.number(50)),
    scaling(stretch, across === Across.aligned ? stretch : 1),
    scaling(mirrored & Mirrored.backwards ? -1 : 1, mirrored & Mirrored.upsideDown ? -1 : 1),
  );
  const isCentred = isStretched || across === Across.center || across === Across.middle;
  let x = isCentred ? -width / 2 : across === Across.right ? -width : 0;
  const y = -height * (across === Across.middle ? 1 / 2 : (RISES[vertical] ?? 0));
  for (const [i, piece] of pieces.entries()) {
    plotPiece(piece, x, y, viewFromText, pen, plotter);
    x += widths[i];
  }
}

export const plotText: Plot = (visit) => plotLineOfText(visit, visit.entity.text(1), 73);

/** `value` stands for the attribute's own. */
export function plotAttribute(visit: Visit, value?: string): void {
  const { embedded } = visit.entity;
  if (visit.entity.number(70) & Attribute.invisible) return;
  if (embedded?.has(1)) plotMtext({ ...visit, entity: embedded }, value);
  else plotLineOfText(visit, value ?? visit.entity.text(1), 74);
}

/** Outside a block it shows its tag. Inside one it is only a pattern for the references, unless it is constant. */
export const plotAttributeDefinition: Plot = (visit) => {
  if (!visit.isInBlock) plotLineOfText(visit, visit.entity.text(2), 74);
  else if (visit.entity.number(70) & Attribute.constant) plotAttribute(visit);
};
