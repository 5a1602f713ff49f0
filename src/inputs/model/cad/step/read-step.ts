import { cached } from '../../../../base/cached.js';
import type { Rgba } from '../../../../base/color.js';
import { damagedModel, emptyModel, quote } from '../../../../base/errors.js';
import { multiply, transformPoint } from '../../../../geometry/3d/mat4.js';
import { primitiveCount } from '../../../../geometry/3d/mesh.js';
import { vec3At } from '../../../../geometry/3d/vec3.js';
import type { Model, ModelInstance, ReadContext } from '../../model.js';
import { buildSurface } from '../../scene-graph/surface.js';
import { meshingFor, warnOfUnmeshed } from '../meshing.js';
import { type CadUnit, MILLIMETERS } from '../opencascade.js';
import { materialOf, meshOf, painted } from '../shape-mesh.js';
import { meshWholeFile } from '../whole-file.js';
import { Assembly, type Body, type Occurrence } from './assembly.js';
import { type MeshedBody, meshBodies, paletteNumberOf } from './breps.js';
import type { StepFile } from './entities.js';
import { Box, roughSize } from './extent.js';
import { millimetersIn } from './placements.js';
import { type Palette, styleWithin } from './styles.js';
import { tessellatedSurface } from './tessellated.js';

const SUBJECT = 'The STEP file';
const LEFT_OUT: [RegExp, string][] = [
  [/^(GEOMETRICALLY_BOUNDED|EDGE_BASED)_WIREFRAME_SHAPE_REP/, 'Curves that bound no face'],
  [/^(DRAUGHTING_CALLOUT|ANNOTATION_PLANE)$/, 'Annotations'],
];
/** Triangles that fill the box of an exact body to within this share of its size are another form of it. */
const SAME_BOX = 0.02;

/** Gives the meshes of a body, with a colour for each entry of its palette. */
interface Paintable {
  palette: Palette;
  paint(colors: (Rgba | undefined)[]): ModelInstance[];
  painted: Map<string, ModelInstance[]>;
}

export async function readStep(bytes: Uint8Array, context: ReadContext): Promise<Model> {
  const { occurrences, sources, missing } = new Assembly(bytes, context);
  const files = [...sources.values()].map(({ file }) => file);
  const unit = unitOf(files[0]);
  // The standard also gives each type a short name, which few files use and only OpenCascade knows.
  if (files[0].all(/REPRESENTATION$/).length === 0 && missing.size === 0) {
    return {
      format: 'step',
      instances: await meshWholeFile('STEP', files[0].text, unit, context),
      unit,
      materials: [],
    };
  }
  const placed = occurrences.flatMap((occurrence) => occurrence.bodies.map(({ body }) => body));
  const exact = [...new Set(placed)].filter((body) => !body.isTessellated);
  const size = exact.length > 0 && placed.length > 1 ? roughSize(occurrences) / MILLIMETERS[unit] : undefined;
  const meshed = await meshBodies(exact, meshingFor(context.detail, unit, size), context.budget);
  const paintables = new Map<Body, Paintable | undefined>();
  const paintableOf = (body: Body): Paintable | undefined =>
    cached(paintables, body, () =>
      body.isTessellated ? ofTriangles(body, unit, context) : ofFaces(meshed.get(body), context),
    );
  const instances = occurrences.flatMap((occurrence) => instancesOf(occurrence, paintableOf, unit, context));

  if (instances.length === 0) {
    if (exact.length > meshed.size) throw damagedModel(`${SUBJECT} is damaged: OpenCascade cannot read its shapes.`);
    const [part] = missing;
    const advice = `Its parts are in other files, such as ${quote(part ?? '')}. Send them with it, in a zip or a multipart upload.`;
    throw emptyModel(`${SUBJECT} has no surfaces to draw. ${part ? advice : 'Curves and points alone are not drawn.'}`);
  }
  warnOfUnmeshed(
    'STEP',
    [...meshed.values()].flatMap(({ shapes }) => shapes),
    context.warnings,
  );
  if (exact.length > meshed.size) {
    const message = `${exact.length - meshed.size} of the ${exact.length} bodies in the STEP file cannot be read, and are left out.`;
    context.warnings.add('unmeshed_faces', message);
  }
  for (const [types, what] of LEFT_OUT) {
    if (files.some((file) => file.all(types).length > 0)) {
      context.warnings.add('unsupported_feature', `${what} in the STEP file are left out.`);
    }
  }
  return { format: 'step', instances, unit, materials: [] };
}

/** That of the first geometric context. */
function unitOf(file: StepFile): CadUnit {
  const size = millimetersIn(file.all(/^GLOBAL_UNIT_ASSIGNED_CONTEXT$/)[0]);
  const units = Object.keys(MILLIMETERS) as CadUnit[];
  return units.find((unit) => Math.abs(size / MILLIMETERS[unit] - 1) < 1e-6) ?? 'millimeter';
}

function ofFaces(meshed: MeshedBody | undefined, { budget }: ReadContext): Paintable | undefined {
  if (!meshed) return undefined;
  const shapes = meshed.shapes.filter(({ index }) => index.array.length > 0);
  const meshes = shapes.map((shape) => meshOf(shape, budget));
  return {
    palette: meshed.palette,
    painted: new Map(),
    paint: (colors) =>
      shapes.map((shape, i) => {
        const ofEach = shape.brep_faces.map((face) => colors[paletteNumberOf(face.color ?? shape.color)] ?? colors[0]);
        return painted(meshes[i], shape, ofEach);
      }),
  };
}

function ofTriangles(body: Body, unit: CadUnit, context: ReadContext): Paintable {
  const { surface, palette } = tessellatedSurface(body, MILLIMETERS[unit], context.budget);
  return {
    palette,
    painted: new Map(),
    paint: (colors) => buildSurface(surface, colors.map(materialOf), SUBJECT, context),
  };
}

function instancesOf(
  { name, path, bodies }: Occurrence,
  paintableOf: (body: Body) => Paintable | undefined,
  unit: CadUnit,
  { budget }: ReadContext,
): ModelInstance[] {
  const groups = bodies.map(({ body, worldFromBody, color }) => {
    const paintable = paintableOf(body);
    if (!paintable) return { body, instances: [] };
    const colors = paintable.palette.entries.map((styles) => styleWithin(styles, path)?.color ?? color);
    const key = colors.join(';');
    const isRepeat = body.isTessellated ? paintable.painted.has(key) : paintable.painted.size > 0;
    const parts = cached(paintable.painted, key, () => paintable.paint(colors));
    if (isRepeat) for (const { mesh } of parts) budget.spend('triangles', primitiveCount(mesh));
    const inUnit = worldFromBody.map((value, i) => (i >= 12 && i < 15 ? value / MILLIMETERS[unit] : value));
    if (!inUnit.every((value) => Number.isFinite(Math.fround(value)))) {
      throw damagedModel(`${SUBJECT} has a placement that puts a part out of the range of numbers.`);
    }
    const named = name ? { name } : {};
    return {
      body,
      instances: parts.map((part) => ({ ...part, ...named, worldFromMesh: multiply(inUnit, part.worldFromMesh) })),
    };
  });
  const exact = groups.filter(({ body }) => !body.isTessellated).map(({ instances }) => instances);
  const tessellated = groups.filter(({ body }) => body.isTessellated);
  if (exact.flat().length === 0 || tessellated.length === 0) return groups.flatMap(({ instances }) => instances);
  // A file may give a part in both forms, and need not link them.
  const boxes = [exact.flat(), ...exact].map(boxOf);
  const isCopy = (instances: ModelInstance[]): boolean => {
    const { min, max, meanSide } = boxOf(instances);
    const isNear = (a: number[], b: number[]): boolean =>
      a.every((value, k) => Math.abs(value - b[k]) <= meanSide * SAME_BOX);
    return boxes.some((box) => isNear(min, box.min) && isNear(max, box.max));
  };
  const extra = isCopy(tessellated.flatMap(({ instances }) => instances))
    ? []
    : tessellated.filter(({ body, instances }) => !body.item.link(2) && !isCopy(instances));
  return [...exact.flat(), ...extra.flatMap(({ instances }) => instances)];
}

function boxOf(instances: ModelInstance[]): Box {
  const box = new Box();
  for (const { mesh, worldFromMesh } of instances) {
    for (let i = 0; i < mesh.positions.length / 3; i++)
      box.add(transformPoint(worldFromMesh, vec3At(mesh.positions, i)));
  }
  return box;
}
