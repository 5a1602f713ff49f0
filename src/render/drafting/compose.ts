// Draws the views at a scale, and finds the largest scale at which they fit the sheet.
import { type Point, scaling } from '../../geometry/2d/affine.js';
import { type Box, transformBox } from '../../geometry/2d/box.js';
import { type Segment, scaledChain } from '../3d/edges/chains.js';
import { chordsOf, PENS } from '../3d/edges/tracing.js';
import { type Axis, axesOf, drawCenterLines } from './dimensions/center-lines.js';
import { drawNote } from './dimensions/leaders.js';
import { drawSide } from './dimensions/linear.js';
import { drawTags } from './dimensions/tags.js';
import type { Drawing } from './drawing.js';
import { arrange, type Projected } from './layout.js';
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

/** The isometric view gives way before the others do: it may shrink to these shares of their scale. */
const ISOMETRIC_SHARES = [1, 0.8, 0.65, 0.5, 0.4, 0.3];
const MOST_EDGES_AVOIDED = 5000;
const SMALLEST_WITH_BALLOONS = 0.5;

/** None if they are too many for a leader to find a way between. */
function edgesOf({ lines }: View, scale: number): Segment[] {
  const chords = lines.visible.flatMap((chain) => scaledChain(chain, scale).pieces.flatMap(chordsOf));
  return chords.length > MOST_EDGES_AVOIDED ? [] : chords.map(({ from, to }) => [from, to]);
}

/** All that goes around a view, without the view's own lines, which are many and take no more room. */
function annotated(drawing: Drawing, view: View, axes: Axis[], scale: number, measure: Measure): Sketch {
  const { plan, section, views, isometric } = drawing;
  const [sketch, outline] = [new Sketch(measure), transformBox(scaling(scale), view.box)];
  const own = plan.of(view);
  sketch.include(outline);
  const hasCuttingLine = section && view === views.find((each) => !isEndOn(each, section.back));
  const standOff = hasCuttingLine ? roomForCuttingLine(view, section, outline) : outline;
  const cuttingLine = hasCuttingLine ? cuttingLineOf(view, section, scale, outline) : undefined;
  if (view !== isometric) drawCenterLines(sketch, view, axes, own.boltCircles, scale, cuttingLine);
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
  const { section, isometric, plan } = drawing;
  const axes = axesOf(plan.features);
  const views = section ? [...drawing.views, section] : drawing.views;
  const sketches = views.map((view) => annotated(drawing, view, axes, scale, measure));
  // In third angle a view lies on the side that it is seen from, and in first angle on the other.
  const sign = isFirstAngle ? -1 : 1;
  const projected = views.map(({ back, cut }, i): Projected => {
    const way: Point = cut && back[2] ? [1, 0] : [Math.round(back[0]) * sign, -Math.round(back[1]) * sign];
    return { box: sketches[i].box, way };
  });
  // A section is named, and so may leave its place in line if there is more room elsewhere.
  const ways = section ? [projected.length, projected.length - 1] : [projected.length];
  const tryWith = (inLine: number, more: Box[]): ReturnType<typeof arrange> =>
    arrange(projected.slice(0, inLine), [...projected.slice(inLine).map(({ box }) => box), ...more], frame, reserved);
  for (const inLine of ways.filter((count) => tryWith(count, []))) {
    for (const share of ISOMETRIC_SHARES.filter((each) => !drawing.isAssembly || each >= SMALLEST_WITH_BALLOONS)) {
      const pictorial = annotated(drawing, isometric, axes, scale * share, measure);
      const middle = ((isometric.box.left + isometric.box.right) / 2) * scale * share;
      if (share < 1) pictorial.write('NOT TO SCALE', [middle, pictorial.box.bottom + 4], { size: 3 });
      const arrangement = tryWith(inLine, [pictorial.box]);
      if (!arrangement) continue;
      const sheet = new Sketch(measure);
      for (const [i, view] of views.entries()) sheet.add(withLines(sketches[i], view, scale), arrangement.offsets[i]);
      sheet.add(withLines(pictorial, isometric, scale * share), arrangement.offsets[views.length]);
      return sheet;
    }
  }
  return undefined;
}
