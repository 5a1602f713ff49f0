// Model space, and the layouts of paper space with their viewports onto it.
import { Path } from '../../geometry/2d/path.js';
import { IDENTITY, invert, type Mat4, multiply, rotation, scaling, translation } from '../../geometry/3d/mat4.js';
import { length, normalize, times, type Vec3 } from '../../geometry/3d/vec3.js';
import { packedColor } from '../dxf-file/colors.js';
import type { DxfDocument, Layout } from '../dxf-file/document.js';
import { type Layer, Layers } from '../dxf-file/layers.js';
import { planeAcross, Z_AXIS } from '../dxf-file/planes.js';
import type { DxfRecord } from '../dxf-file/record.js';
import { ORIGIN } from '../dxf-file/record.js';
import type { Mark } from './marks.js';
import type { Plotter } from './plotter.js';

interface View {
  target: Vec3;
  direction: Vec3;
  twist: number;
  height: number;
  center: number[];
  frozen: string[];
}

const Flag = { perspective: 1, clipped: 0x10000, off: 0x20000 };

/** Up to release 14, a viewport keeps its view in extended data. */
function viewOf(viewport: DxfRecord, document: DxfDocument): View {
  if (viewport.has(45))
    return {
      target: viewport.point(17),
      direction: viewport.point(16, Z_AXIS),
      twist: viewport.number(51),
      height: viewport.number(45),
      center: [viewport.number(12), viewport.number(22)],
      frozen: [...viewport.texts(331), ...viewport.texts(341)].map((handle) =>
        document.byHandle(handle.trim().toUpperCase()).key(2),
      ),
    };
  const data = viewport.extended('ACAD');
  const [[target = ORIGIN, direction = Z_AXIS], [twist = 0, height = 0, x = 0, y = 0]] = [
    data.points(1010),
    data.numbers(1040),
  ];
  return { target, direction, twist, height, center: [x, y], frozen: data.split(1003).map((name) => name.key(1003)) };
}

function paperFromModel(viewport: DxfRecord, { target, direction, twist, height, center }: View): Mat4 {
  const scale = viewport.number(41) / height;
  return multiply(
    translation(viewport.point(10)),
    scaling([scale, scale, scale]),
    translation([-center[0], -center[1], 0]),
    rotation(Z_AXIS, twist),
    invert(planeAcross(length(direction) ? normalize(direction) : Z_AXIS)) ?? IDENTITY,
    translation(times(target, -1)),
  );
}

function marksOf(plotter: Plotter, plot: () => void): Mark[] {
  const outer = plotter.marks;
  const own: Mark[] = [];
  plotter.marks = own;
  plot();
  plotter.marks = outer;
  return own;
}

/** The entity that bounds a viewport does so even where its layer is hidden. */
function outlineOf(viewport: DxfRecord, boundary: DxfRecord | undefined, plotter: Plotter): Path {
  if (boundary && viewport.number(90) & Flag.clipped) {
    plotter.layers = new Layers(plotter.document, (layer) => ({ ...layer, isOff: false, isFrozen: false }));
    const [mark] = marksOf(plotter, () => plotter.walk([boundary], { viewFromWorld: IDENTITY }));
    if (mark?.kind === 'line') return mark.path;
    if (mark?.kind === 'band') return new Path().append(mark.path, mark.viewFromPath);
  }
  const [[x, y], width, height] = [viewport.point(10), viewport.number(40), viewport.number(41)];
  return new Path().rect(x - width / 2, y - height / 2, width, height);
}

/** The first viewport of a layout is the paper itself. A layout that was never opened gives none of them a status. */
function shownViewports(entities: DxfRecord[]): DxfRecord[] {
  const all = entities.filter(({ type }) => type === 'VIEWPORT');
  const hasStatus = all.some((viewport) => viewport.number(68));
  const paper = all.find((viewport) => viewport.number(69) === 1) ?? (all[0]?.number(69) ? undefined : all[0]);
  return all.filter((one) => one !== paper && !(one.number(90) & Flag.off) && (!hasStatus || one.number(68)));
}

export function plotModelSpace(plotter: Plotter): void {
  plotter.walk(plotter.inDrawOrder('*MODEL_SPACE', plotter.document.modelSpace), { viewFromWorld: IDENTITY });
}

export function plotLayout({ block, entities }: Layout, choose: (layer: Layer) => Layer, plotter: Plotter): void {
  const { document, layers, dashScale } = plotter;
  const { warnings } = plotter.context;
  const model = plotter.inDrawOrder('*MODEL_SPACE', document.modelSpace);
  const byHandle = new Map(entities.map((entity) => [entity.key(5), entity]));
  for (const viewport of shownViewports(entities)) {
    const view = viewOf(viewport, document);
    if (!(view.height > 0 && viewport.number(41) > 0)) continue;
    if (viewport.number(90) & Flag.perspective)
      warnings.add('unsupported_feature', 'A viewport in perspective is drawn in parallel projection.');
    const outline = outlineOf(viewport, byHandle.get(viewport.key(340)), plotter);
    const frozen = new Set(view.frozen);
    plotter.layers = new Layers(document, (own) => {
      const [layer, colors] = [choose(own), document.attached(own.row, 'ADSK_XREC_LAYER_COLOR_OVR')];
      const color = packedColor(colors.after(335, viewport.key(5)).number(420)) ?? layer.color;
      return { ...layer, color, isFrozen: layer.isFrozen || frozen.has(layer.key) };
    });
    const isInPaperUnits = document.variable('$PSLTSCALE').number(70, 1);
    plotter.dashScale = dashScale * (isInPaperUnits ? 1 : viewport.number(41) / view.height);
    plotter.clipped(outline, () => plotter.walk(model, { viewFromWorld: paperFromModel(viewport, view) }));
  }
  [plotter.layers, plotter.dashScale] = [layers, dashScale];
  plotter.walk(plotter.inDrawOrder(block, entities), { viewFromWorld: IDENTITY });
}
