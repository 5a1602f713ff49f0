import { cached } from '../../../base/cached.js';
import { asBuffer, toUtf8 } from '../../../base/encoding.js';
import { damagedModel, emptyModel, RequestError } from '../../../base/errors.js';
import { multiply, scaling } from '../../../geometry/3d/mat4.js';
import type { Model, ReadContext } from '../model.js';
import { SceneBuilder } from '../scene-graph/scene-builder.js';
import { UPRIGHT } from '../upright.js';
import { IfcColors } from './colors.js';
import { IfcFile, SUBJECT, valueIn } from './ifc-file.js';
import { entityLostIn, leftOutOf } from './left-out.js';
import { metersAUnit } from './units.js';
import { startWebIfc } from './web-ifc.js';

/** The engine's memory at the start, and its tokens and index for each byte of a file. */
const [BASE_BYTES, BYTES_A_BYTE] = [32 * 2 ** 20, 2];
/** A building has many small pipes and rails. A file with few shapes is one product, which is seen close. */
const [FEW_SHAPES, CLOSE_SEGMENTS, FAR_SEGMENTS] = [50, 48, 12];
const VOIDS = /^Ifc(Opening(Element|StandardCase)|VoidingFeature|EarthworksCut)$/;
const SPACES = /^Ifc(Space|ExternalSpatialElement)$/;
const MOST_LOGGED = 1000;

function circleSegments(text: Buffer): number {
  for (let count = 0, at = 0; count <= FEW_SHAPES; count++) {
    at = text.indexOf('IFCPRODUCTDEFINITIONSHAPE', at + 1);
    if (at < 0) return CLOSE_SEGMENTS;
  }
  return FAR_SEGMENTS;
}

export async function readIfc(bytes: Uint8Array, context: ReadContext): Promise<Model> {
  const { budget } = context;
  budget.reserve(BASE_BYTES + bytes.length * BYTES_A_BYTE, 'a building model');
  const text = asBuffer(toUtf8(bytes));
  if (text.lastIndexOf('END-ISO-10303-21') < 0)
    throw damagedModel(`${SUBJECT} is truncated: its last line is missing.`);
  const lost = new Set<number>();
  const engine = await startWebIfc(budget, (line) => {
    const entity = lost.size < MOST_LOGGED ? entityLostIn(line) : undefined;
    if (entity !== undefined) lost.add(entity);
  });
  try {
    return buildModel(new IfcFile(engine, text, circleSegments(text), budget), lost, context);
  } catch (error) {
    if (error instanceof RequestError) throw error;
    // A bad file may end in a C++ exception, a trap or an overflow of the stack.
    throw damagedModel(`${SUBJECT} is damaged: web-ifc cannot read it.`);
  }
}

function buildModel(file: IfcFile, lost: Set<number>, context: ReadContext): Model {
  const scene = new SceneBuilder(SUBJECT, context);
  const colors = new IfcColors(file);
  const meters = metersAUnit(file);
  const fileFromEngine = multiply(scaling([1 / meters, 1 / meters, 1 / meters]), UPRIGHT['-z']);
  const geometries = new Map<string, object>();
  const drawn = new Set<number>();

  function draw(products: number[]): void {
    file.mesh(products, (product, pieces) => {
      for (const piece of pieces) {
        const { materials, faceMaterials } = colors.of(piece);
        const { digest, triangles, surface, release } = file.geometryOf(piece);
        const byFace = faceMaterials?.length === triangles ? faceMaterials : undefined;
        if (faceMaterials && !byFace) scene.leaveOut('colours for the single faces of polygonal or cut meshes');
        const sources = [cached(geometries, digest, () => ({})), ...(byFace ? [byFace] : [])];
        const matrix = multiply(fileFromEngine, piece.flatTransformation);
        scene.place(sources, () => ({ ...surface(), faceMaterials: byFace }), materials, matrix);
        release();
        if (triangles > 0) drawn.add(product);
      }
    });
  }

  const products = file.products().filter((id) => !VOIDS.test(file.typeOf(id)));
  const elements = products.filter((id) => !SPACES.test(file.typeOf(id)));
  draw(elements);
  // A model for energy analysis may hold nothing but its rooms.
  if (drawn.size === 0) draw(products.filter((id) => SPACES.test(file.typeOf(id))));
  const undrawn = elements.filter((id) => !drawn.has(id));
  const leftOut = leftOutOf(file, undrawn, [...lost]);
  if (drawn.size === 0) {
    const why = leftOut.length > 0 ? `It has ${leftOut.join(', and ')}.` : 'None of its elements has a shape.';
    throw emptyModel(`${SUBJECT} has no surfaces to draw. ${why}`);
  }
  for (const what of leftOut) scene.leaveOut(what);
  for (const material of file.all('IfcMaterial')) {
    const name = valueIn(file.attributesOf(material)[0]);
    if (typeof name === 'string') scene.materialNames.add(name);
  }
  return scene.finish('ifc', meters, UPRIGHT.z);
}
