import { asBuffer, toUtf8 } from '../../../base/encoding.js';
import { damagedModel } from '../../../base/errors.js';
import type { Model, ReadContext } from '../model.js';
import { igesUnit, warnOfFreeCurves } from './iges-text.js';
import { meshWholeFile } from './whole-file.js';

export async function readIges(bytes: Uint8Array, context: ReadContext): Promise<Model> {
  context.budget.reserve(bytes.length * 3, 'a CAD model');
  const text = asBuffer(toUtf8(bytes)).toString('latin1').replace(/\r\n?/g, '\n');
  if (!/T[ 0]{6}1/.test(text.slice(-4096))) throw damagedModel('The IGES file is truncated: its last line is missing.');
  const unit = igesUnit(text);
  const instances = await meshWholeFile('IGES', text, unit, context);
  warnOfFreeCurves(text, context.warnings);
  return { format: 'iges', instances, unit, materials: [] };
}
