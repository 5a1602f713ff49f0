import type { Rgb, Rgba } from '../../../base/color.js';
import { damagedModel, emptyModel } from '../../../base/errors.js';
import type { ModelInstance, ReadContext } from '../model.js';
import { meshingFor, warnOfUnmeshed } from './meshing.js';
import { type CadUnit, meshShapes } from './opencascade.js';
import { meshOf, painted } from './shape-mesh.js';

const opaque = (color: Rgb | undefined): Rgba | undefined => color && [...color, 1];

/** Leaves the structure and the colours to OpenCascade too. `text` has a character for each byte. */
export async function meshWholeFile(
  format: 'STEP' | 'IGES',
  text: string,
  unit: CadUnit,
  { budget, warnings, detail }: ReadContext,
): Promise<ModelInstance[]> {
  const importer = format === 'STEP' ? 'ReadStepFile' : 'ReadIgesFile';
  const products = await meshShapes(importer, Buffer.from(text, 'latin1'), meshingFor(detail, unit), budget);
  if (!products) throw damagedModel(`The ${format} file is damaged or holds no shapes: OpenCascade cannot read it.`);
  const shapes = products.flatMap((product) => product.shapes);
  const drawn = shapes.filter(({ index }) => index.array.length > 0);
  if (drawn.length === 0)
    throw emptyModel(`The ${format} file has no surfaces to draw. Curves and points alone are not drawn.`);
  budget.spend('elements', drawn.length);
  warnOfUnmeshed(format, shapes, warnings);
  return drawn.map((shape) => {
    const colors = shape.brep_faces.map((face) => opaque(face.color ?? shape.color));
    return { ...painted(meshOf(shape, budget), shape, colors), ...(shape.name && { name: shape.name }) };
  });
}
