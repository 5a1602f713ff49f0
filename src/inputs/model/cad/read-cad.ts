import { asBuffer, toUtf8 } from '../../../base/encoding.js';
import { damagedModel, emptyModel } from '../../../base/errors.js';
import type { Model, ModelInstance, ReadContext } from '../model.js';
import { igesUnit, warnOfFreeCurves } from './iges-text.js';
import { type CadUnit, meshShapes } from './opencascade.js';
import { instanceOf } from './shape-mesh.js';
import { externalParts, stepUnit, warnOfLeftOut } from './step-text.js';

/** How far a triangle may stray from the true surface. */
const STRAY_PIXELS = 0.25;
const [FEWEST_PIXELS, MOST_PIXELS] = [256, 8192];
/** Keeps small holes round, in radians. */
const ANGULAR_DEFLECTION = 0.5;
/** OpenCascade's memory at the start, and for each byte of a file. */
const [BASE_BYTES, BYTES_A_BYTE] = [48 * 2 ** 20, 24];

function textOf(bytes: Uint8Array, { budget }: ReadContext): string {
  budget.reserve(BASE_BYTES + bytes.length * BYTES_A_BYTE, 'a CAD model');
  return asBuffer(toUtf8(bytes)).toString('latin1');
}

export async function readStep(bytes: Uint8Array, context: ReadContext): Promise<Model> {
  const text = textOf(bytes, context);
  if (!text.includes('END-ISO-10303-21')) throw damagedModel('The STEP file is truncated: its last line is missing.');
  const [unit, external] = [stepUnit(text), externalParts(text)];
  const instances = await meshed('STEP', text, unit, context, external);
  if (external) context.warnings.add('unsupported_feature', external);
  warnOfLeftOut(text, context.warnings);
  return { format: 'step', instances, unit, materials: [] };
}

export async function readIges(bytes: Uint8Array, context: ReadContext): Promise<Model> {
  const text = textOf(bytes, context).replace(/\r\n?/g, '\n');
  if (!/T[ 0]{6}1/.test(text.slice(-4096))) throw damagedModel('The IGES file is truncated: its last line is missing.');
  const unit = igesUnit(text);
  const instances = await meshed('IGES', text, unit, context);
  warnOfFreeCurves(text, context.warnings);
  return { format: 'iges', instances, unit, materials: [] };
}

async function meshed(
  format: 'STEP' | 'IGES',
  text: string,
  linearUnit: CadUnit,
  context: ReadContext,
  whyEmpty = 'Curves and points alone are not drawn.',
): Promise<ModelInstance[]> {
  const pixels = Math.min(MOST_PIXELS, Math.max(FEWEST_PIXELS, context.detail.pixels));
  const shapes = await meshShapes(format === 'STEP' ? 'ReadStepFile' : 'ReadIgesFile', Buffer.from(text, 'latin1'), {
    linearUnit,
    linearDeflection: STRAY_PIXELS / pixels,
    angularDeflection: ANGULAR_DEFLECTION,
  });
  if (!shapes) throw damagedModel(`The ${format} file is damaged or holds no shapes: OpenCascade cannot read it.`);
  const faces = shapes.flatMap((shape) => shape.brep_faces);
  const failed = faces.filter(({ first, last }) => last < first).length;
  if (failed === faces.length) throw emptyModel(`The ${format} file has no surfaces to draw. ${whyEmpty}`);
  if (failed > 0) {
    const message = `${failed} of the ${faces.length} faces in the ${format} file cannot be meshed, and are left out.`;
    context.warnings.add('unmeshed_faces', message);
  }
  return shapes.filter(({ index }) => index.array.length > 0).map((shape) => instanceOf(shape, context.budget));
}
