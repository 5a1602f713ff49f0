// A world as an engineering drawing on a sheet of paper.
import type { ViewOptions } from '../../../schemas/scene.js';
import { cached } from '../../base/cached.js';
import { parseColor, WHITE } from '../../base/color.js';
import { emptyModel, invalid } from '../../base/errors.js';
import { overFixedLimit } from '../../base/limits.js';
import { primitiveCount } from '../../geometry/3d/mesh.js';
import { measureText } from '../../text/layout.js';
import { backgroundOf, type LengthUnit, type Picture, scaledSide } from '../picture.js';
import { annotationList } from '../viewing/annotations.js';
import { inkOn } from '../viewing/linework.js';
import type { WorldView } from '../viewing/world-view.js';
import { composedAt, type Room } from './compose.js';
import { type Drawing, drawingOf } from './drawing.js';
import { borderOf, frameOf, PAPERS, type Paper, titleBlockIn, titleBlockOf } from './frame.js';
import { SIDES } from './orientation.js';
import type { Measure, Sketch } from './sketch.js';
import { tableOf } from './tables.js';
import { MILLIMETRES, scaleText, standardScales } from './units.js';

const PIXELS_A_MILLIMETRE = 96 / 25.4;
const MOST_TRIANGLES = 2e6;
const BYTES_A_TRIANGLE = 400;
const MOST_SCALES_TRIED = 8;
const UNITS = { mm: 'millimeter', cm: 'centimeter', m: 'meter', in: 'inch', ft: 'foot' } as const;
/** The options of other pictures, which a sheet has no use for. */
const UNUSED: (keyof ViewOptions)[] = [
  'visibility',
  'samples',
  'filter',
  'shadow',
  'floor',
  'floorReflectivity',
  'occlusion',
  'environment',
  'environmentRotation',
  'exposure',
  'toneMapping',
  'lineWidth',
  'views',
  'turntable',
  'fps',
  'axes',
  'grid',
];

function warnOfUnused({ viewOptions, camera, sections = [], context: { warnings }, ...world }: WorldView): void {
  const { style = 'hidden-line' } = viewOptions;
  const unused = [
    ...UNUSED.filter((key) => viewOptions[key]),
    ...Object.keys(camera)
      .filter(
        (key) =>
          !(key === 'view' && `${camera.view}` in SIDES) &&
          !(key === 'projection' && camera.projection === 'orthographic'),
      )
      .map((key) => `The camera's ${key}`),
    ...(['labels', 'overlay', 'lights', 'animation'] as const).filter((key) => world[key]),
    ...(style === 'hidden-line' ? [] : ['style']),
    ...(sections.length > 1 ? ['A section after the first'] : []),
  ];
  for (const what of unused) warnings.add('unused_option', `${what} has no effect on a sheet.`);
}

/** Pixels to a millimetre of paper. A document keeps the size of its paper. */
function densityOf({ viewOptions: { width, height }, format, context }: WorldView, paper: Paper): number {
  if (!width && !height) return PIXELS_A_MILLIMETRE;
  if (format !== 'pdf' && format !== 'dxf')
    return Math.min((width ?? Infinity) / paper.width, (height ?? Infinity) / paper.height);
  context.warnings.add(
    'unused_option',
    `width and height have no effect on a sheet in ${format}, which is true to scale.`,
  );
  return PIXELS_A_MILLIMETRE;
}

function fitted(
  drawing: Drawing,
  room: Room,
  { pen }: Paper,
  asked: string | undefined,
): { sketch: Sketch; ratio: number } {
  const { frame } = room;
  const { box } = drawing.views[0];
  const largest =
    Math.min((frame.right - frame.left) / (box.right - box.left), (frame.bottom - frame.top) / (box.bottom - box.top)) *
    pen;
  if (!(largest < 1e12 && largest > 1e-12)) throw emptyModel('The model has no size that a sheet could show.');
  const [onPaper, inLife] = asked?.split(':').map(Number) ?? [];
  let tries = 0;
  for (const ratio of asked ? [onPaper / inLife] : standardScales(largest)) {
    const sketch = ratio <= largest && composedAt(drawing, ratio / pen, room);
    if (sketch) return { sketch, ratio };
    if (++tries === MOST_SCALES_TRIED) break;
  }
  throw asked
    ? invalid('/sheetScale', `The views do not fit this sheet at ${asked}.`)
    : invalid('/sheet', 'The views and their dimensions do not fit this sheet at any scale. Take a larger one.');
}

export async function sheetPicture(worldView: WorldView): Promise<Picture> {
  const { viewOptions: options, context, scale, fonts } = worldView;
  const { warnings, budget } = context;
  warnOfUnused(worldView);
  const paper = PAPERS[options.sheet ?? 'A3'];
  const density = densityOf(worldView, paper);
  const [width, height] = [paper.width * density, paper.height * density];
  const instances = (await worldView.pose(0)).filter(({ mesh }) => primitiveCount(mesh) > 0);
  const triangles = instances.reduce((sum, { mesh }) => sum + primitiveCount(mesh), 0);
  if (!triangles) throw emptyModel('There is nothing to draw on the sheet.');
  if (triangles > MOST_TRIANGLES)
    throw overFixedLimit('triangles on a sheet', triangles, MOST_TRIANGLES, 'Use views=sheet.');
  budget.reserve(triangles * BYTES_A_TRIANGLE, 'a sheet');

  const modelUnit = options.modelUnits ? UNITS[options.modelUnits] : (worldView.unit as LengthUnit | undefined);
  const unit = options.units
    ? UNITS[options.units]
    : modelUnit === 'inch' || modelUnit === 'foot'
      ? 'inch'
      : 'millimeter';
  const [frame, isFirstAngle] = [frameOf(paper), options.projectionAngle === 'first'];
  const drawing = await drawingOf(
    instances,
    {
      millimetres: MILLIMETRES[modelUnit ?? 'millimeter'] ?? 1,
      unit,
      isFirstAngle,
      front: SIDES[worldView.camera.view as keyof typeof SIDES],
      section: worldView.sections?.[0],
      keepsHidden: options.hiddenEdges && options.hiddenEdges === 'dashed',
      creaseAngle: options.creaseAngle,
      frame,
    },
    context,
  );

  const [book, widths] = [await fonts(), new Map<string, number>()];
  const measure: Measure = (text, size) =>
    cached(widths, text, () => budget.refunding(['textLength'], () => measureText(text, { fontSize: 1 }, book).width)) *
    size;
  const table = drawing.table && tableOf(frame, drawing.table, measure);
  const reserved = [titleBlockIn(frame), ...(table ? [table.box] : [])];
  const { sketch, ratio } = fitted(drawing, { frame, reserved, isFirstAngle, measure }, paper, options.sheetScale);
  const facts = { scale: scaleText(ratio), units: unit === 'inch' ? 'in' : 'mm', isFirstAngle };
  for (const part of [table, borderOf(frame, measure), titleBlockOf(frame, options, facts, measure, warnings)])
    if (part) sketch.add(part);

  const background = options.background === undefined ? WHITE : backgroundOf(options.background);
  const annotations = sketch.toAnnotations(
    options.lineColor === undefined ? inkOn(background) : parseColor(options.lineColor, '/lineColor'),
  );
  // In a DXF file the views are full size, and the sheet is enlarged or reduced around them.
  const unitsAPixel = 1 / (density * scale * ratio * MILLIMETRES[unit]);
  return {
    width: scaledSide(width, scale),
    height: scaledSide(height, scale),
    paper: { width, height },
    background,
    displayList: () => annotationList(annotations, density * scale * paper.pen, context, fonts),
    isLinework: true,
    measures: () => ({
      unit,
      modelFromDevice: [unitsAPixel, 0, 0, -unitsAPixel, 0, height * scale * unitsAPixel],
      paperPixel: 1 / (density * scale),
    }),
    description: { title: options.title },
  };
}
