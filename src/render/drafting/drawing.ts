// All that a sheet shows of a model, before any scale is chosen: its views, and what is said in each.
import type { Section } from '../../../schemas/scene.js';
import type { Context } from '../../base/context.js';
import { invalid } from '../../base/errors.js';
import { type Box, boxAround } from '../../geometry/2d/box.js';
import { centerOf, radiusOf, sizeOf } from '../../geometry/3d/bounds.js';
import { unitVector } from '../../geometry/3d/direction.js';
import {
  type Mat4,
  multiply,
  scaling,
  transformDirection,
  transformPoint,
  translation,
} from '../../geometry/3d/mat4.js';
import { times, type Vec3 } from '../../geometry/3d/vec3.js';
import { chordsOf } from '../3d/edges/tracing.js';
import { boundsOf, type Instance, moved } from '../3d/world.js';
import { balloonsOf } from './balloons.js';
import { axesOf, axesShownIn, mainAxisOf } from './dimensions/center-lines.js';
import { planHoles } from './dimensions/hole-notes.js';
import { Plan } from './dimensions/plan.js';
import { planDiameters, planRounds } from './dimensions/round-notes.js';
import { planSlants } from './dimensions/slants.js';
import { planOverallSizes, planSteps } from './dimensions/steps.js';
import { AXES, axisAlong } from './features/body.js';
import { featuresOf } from './features/features.js';
import { type Part, partsOf } from './features/parts.js';
import { orientationOf, squaringOf } from './orientation.js';
import { sectionViewOf } from './section-view.js';
import { capacityOf, type Table } from './tables.js';
import { type Figure, figuresIn } from './units.js';
import { isEndOn, type LineOptions, sightFrom, type View, viewOf } from './views.js';

export interface DrawingOptions {
  /** Of one of the model's units. */
  millimetres: number;
  unit: 'millimeter' | 'inch';
  isFirstAngle: boolean;
  /** The side of the model that was asked for as the front. */
  front?: Vec3;
  section?: Section;
  keepsHidden?: boolean;
  creaseAngle?: number;
  /** The room on the sheet. */
  frame: Box;
}

export interface Drawing {
  plan: Plan;
  /** The front, and the views that are projected from it. */
  views: View[];
  section?: View;
  isometric: View;
  table?: Table;
  isAssembly: boolean;
}

/** Lines are found at this many pixels to a millimetre of the sheet's height. */
const FINENESS = 8;
const PARTS_WIDTHS = [12, 52, 12];
/** More balloons than this cannot stand around one view. */
const MOST_PARTS = 60;

/** A plane with no point of its own passes through the middle, or along the axis of a round part. */
function planeOf({ normal, point }: Section, turn: Mat4, placing: Mat4, middle: Vec3): { normal: Vec3; point: Vec3 } {
  const turned = unitVector([...transformDirection(point ? placing : turn, normal)], '/sections/0/normal');
  const axis = axisAlong(turned);
  if (axis < 0) throw invalid('/sections/0/normal', 'On a sheet it must point along x, y or z.');
  return { normal: times(AXES[axis], Math.sign(turned[axis])), point: point ? transformPoint(placing, point) : middle };
}

function partsListOf(parts: Part[], figure: Figure): Table {
  const rows = parts.map(({ name, instances }, i) => [
    `${i + 1}`,
    name ??
      sizeOf(boundsOf(instances.slice(0, 1)))
        .map(figure)
        .join(' × '),
    `${instances.length}`,
  ]);
  return { headings: ['ITEM', 'PART', 'QTY'], widths: PARTS_WIDTHS, rows };
}

export async function drawingOf(given: Instance[], options: DrawingOptions, context: Context): Promise<Drawing> {
  const { millimetres, frame, creaseAngle } = options;
  const { warnings } = context;
  const centring = multiply(
    scaling([millimetres, millimetres, millimetres]),
    translation(times(centerOf(boundsOf(given)), -1)),
  );
  const squaring = multiply(squaringOf(given), centring);
  const squared = moved(given, squaring);
  const {
    turn,
    side,
    plan: above,
    isometric: corner,
  } = orientationOf(squared, featuresOf(squared), options.front, options.isFirstAngle, warnings);
  const instances = moved(squared, turn);
  const features = featuresOf(instances);
  const { bounds, round } = features;
  const allParts = partsOf(instances);
  const parts = allParts.slice(0, Math.min(MOST_PARTS, capacityOf(frame, PARTS_WIDTHS)));
  if (parts.length < allParts.length)
    warnings.add(
      'sheet_full',
      `The list has room for only the ${parts.length} largest of the ${allParts.length} kinds of part.`,
    );

  const lineOptions: LineOptions = {
    pixels: (frame.bottom - frame.top) * FINENESS,
    keepsHidden: false,
    creaseAngle,
    warnings,
  };
  const slant = viewOf(instances, bounds, corner, lineOptions);
  const ends = slant.lines.visible
    .flatMap(({ pieces }) => pieces.flatMap(chordsOf))
    .flatMap(({ from, to }) => [from, to]);
  const isometric = { ...slant, box: ends.length ? boxAround(ends) : slant.box };
  const look = (keepsHidden: boolean): View[] =>
    [AXES[2], above, side].map((back) => viewOf(instances, bounds, sightFrom(back), { ...lineOptions, keepsHidden }));
  // An assembly shows no hidden lines, unless a part could not be pointed at without them.
  let views = look(options.keepsHidden ?? !parts.length);
  let balloons = balloonsOf(parts, instances, [isometric, ...views]);
  if (balloons.unseen && options.keepsHidden === undefined) {
    views = look(true);
    balloons = balloonsOf(parts, instances, [isometric, ...views]);
  }
  const plane = options.section && planeOf(options.section, turn, multiply(turn, squaring), centerOf(bounds));
  if (plane && round && !options.section?.point && plane.normal[round.axis] === 0) plane.point = round.center;
  const section = plane && (await sectionViewOf(instances, bounds, plane, lineOptions, context));

  // The profile of a round part goes beside the front, where the sheet has most room.
  const ordered = round?.axis === 2 ? [views[0], views[2], views[1]] : views;
  const plan = new Plan(
    features,
    section ? [...ordered, section] : ordered,
    figuresIn(options.unit, radiusOf(bounds) * 2),
  );
  for (const [view, notes] of balloons.notes) plan.of(view).notes.push(...notes);
  const axes = axesOf(features);
  for (const view of plan.views)
    plan.of(view).axes = [...axesShownIn(view, axes, plan.tolerance * 4), ...mainAxisOf(features)];
  if (!parts.length) {
    planHoles(plan, frame, warnings);
    planRounds(plan, warnings);
    planSteps(plan, warnings);
    planSlants(plan);
  } else if (round) planDiameters(plan, round, []);
  planOverallSizes(plan);

  // The second profile of a round part repeats the first, unless something is said in it.
  const isRepeat = (view: View): boolean => {
    const { lengths, sides, notes, tags } = plan.of(view);
    const profiles = ordered.filter((each) => round && !isEndOn(each, AXES[round.axis]));
    return view === profiles[1] && ![...lengths, sides, notes, tags].some((list) => list.length);
  };
  return {
    plan,
    views: views.filter((view) => !isRepeat(view)),
    section,
    isometric,
    table: parts.length ? partsListOf(parts, plan.figure) : plan.holeTable,
    isAssembly: parts.length > 0,
  };
}
