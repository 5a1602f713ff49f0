// Draws the views at a scale, and finds the largest scale at which they fit the sheet.
import { type Point, scaling } from '../../geometry/2d/affine.js';
import { type Box, transformBox } from '../../geometry/2d/box.js';
import { type Segment, scaledChain } from '../3d/edges/chains.js';
import { chordsOf, PENS } from '../3d/edges/tracing.js';
import { drawCenterLines } from './dimensions/center-lines.js';
import { drawNote } from './dimensions/leaders.js';
import { drawSide } from './dimensions/linear.js';
import { drawTags } from './dimensions/tags.js';
import type { Drawing } from './drawing.js';
import { arrange } from './layout.js';
import { cuttingLineOf, drawCuttingEnds, drawHatching, roomForCuttingLine } from './section-view.js';
import { type Measure, Sketch } from './sketch.js';
import { flat, isEndOn, type View } from './views.js';

export interface Room {
  frame: Box;
  /** The title block and the tables. */
  reserved: Box[];
  isFirstAngle: boolean;
  measure: Measure;
}

/** The isometric view gives way before the others do: it is drawn at one of these shares of their scale. */
const ISOMETRIC_SHARES = [1.6, 1.3, 1, 0.8, 0.65, 0.5, 0.4, 0.3];
/** It is enlarged only if every view still has this much room around it. */
const ROOMY = 14;
const MOST_EDGES_AVOIDED = 5000;
const SMALLEST_WITH_BALLOONS = 0.5;

/** None if they are too many for a leader to find a way between. */
function edgesOf({ lines }: View, scale: number): Segment[] {
  const chords = lines.visible.flatMap((chain) => scaledChain(chain, scale).pieces.flatMap(chordsOf));
  return chords.length > MOST_EDGES_AVOIDED ? [] : chords.map(({ from, to }) => [from, to]);
}

/** The view that a section is cut from: the front, unless the plane is parallel to that. */
const parentOf = ({ views }: Drawing, section: View): View | undefined =>
  isEndOn(views[0], section.back) ? views.at(-1) : views[0];

/** All that goes around a view, without the view's own lines, which are many and take no more room. */
function annotated(drawing: Drawing, view: View, scale: number, measure: Measure): Sketch {
  const { plan, section } = drawing;
  const [sketch, outline] = [new Sketch(measure), transformBox(scaling(scale), view.box)];
  const own = plan.of(view);
  sketch.include(outline);
  const hasCuttingLine = section && view === parentOf(drawing, section);
  const standOff = hasCuttingLine ? roomForCuttingLine(view, section, outline) : outline;
  const cuttingLine = hasCuttingLine ? cuttingLineOf(view, section, scale, outline) : undefined;
  drawCenterLines(sketch, view, own.axes, own.boltCircles, scale, cuttingLine);
  for (const side of plan.sidesOf(view)) drawSide(sketch, side, scale, standOff);
  if (section && cuttingLine) drawCuttingEnds(sketch, cuttingLine, flat(view, section.back));
  drawTags(sketch, own, scale, outline);
  const edges = own.notes.length ? edgesOf(view, scale) : [];
  for (const note of own.notes) drawNote(sketch, note, scale, outline, edges);
  if (view.cut) sketch.write('A–A', [(outline.left + outline.right) / 2, sketch.box.top - 6], { size: 7 });
  return sketch;
}

function withLines(sketch: Sketch, view: View, scale: number): Sketch {
  for (const pen of PENS)
    sketch.draw(
      pen,
      view.lines[pen].map((chain) => scaledChain(chain, scale)),
    );
  if (view.cut) drawHatching(sketch, view.cut.faces, scale);
  return sketch;
}

/** `scale` is from the model's millimetres to the sketch's. Undefined if the views do not fit. */
export function composedAt(
  drawing: Drawing,
  scale: number,
  { frame, reserved, isFirstAngle, measure }: Room,
): Sketch | undefined {
  const { section, isometric, isAssembly } = drawing;
  const sketches = new Map(
    [...drawing.views, ...(section ? [section] : [])].map((view) => [view, annotated(drawing, view, scale, measure)]),
  );
  const boxOf = (view: View): Box => (sketches.get(view) as Sketch).box;
  // In third angle a view lies on the side that it is seen from, and in first angle on the other.
  const sign = isFirstAngle ? -1 : 1;
  const wayTo = ({ back, cut }: View): Point =>
    cut && back[2] ? wayTo(drawing.views.at(-1) as View) : [Math.round(back[0]) * sign, -Math.round(back[1]) * sign];
  // A section lies beside the view that it is cut from. Since it is named, it may go elsewhere if there is no room there.
  const choices = section
    ? [
        {
          inLine: drawing.views.toSpliced(drawing.views.indexOf(parentOf(drawing, section) as View) + 1, 0, section),
          free: [],
        },
        { inLine: drawing.views, free: [section] },
      ]
    : [{ inLine: drawing.views, free: [] }];
  for (const { inLine, free } of choices) {
    const projected = inLine.map((view) => ({ box: boxOf(view), way: wayTo(view) }));
    if (!arrange(projected, free.map(boxOf), frame, reserved)) continue;
    for (const share of ISOMETRIC_SHARES.filter((each) => !isAssembly || each >= SMALLEST_WITH_BALLOONS)) {
      const pictorial = annotated(drawing, isometric, scale * share, measure);
      const middle = ((isometric.box.left + isometric.box.right) / 2) * scale * share;
      if (share !== 1) pictorial.write('NOT TO SCALE', [middle, pictorial.box.bottom + 4], { size: 3 });
      const arrangement = arrange(projected, [...free.map(boxOf), pictorial.box], frame, reserved);
      if (!arrangement || (share > 1 && arrangement.clearance < ROOMY)) continue;
      const sheet = new Sketch(measure);
      for (const [i, view] of [...inLine, ...free].entries())
        sheet.add(withLines(sketches.get(view) as Sketch, view, scale), arrangement.offsets[i]);
      sheet.add(withLines(pictorial, isometric, scale * share), arrangement.offsets.at(-1));
      return sheet;
    }
  }
  return undefined;
}
