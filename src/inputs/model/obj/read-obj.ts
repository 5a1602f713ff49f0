import { toUtf8 } from '../../../base/encoding.js';
import { textHead } from '../common/scanner.js';
import type { Model, ReadContext } from '../model.js';
import { buildInstances } from '../polygons/build-instances.js';
import { loadMaterials } from './load-materials.js';
import { parseObj, SUBJECT } from './parse-obj.js';
import { FREE_FORM_STATEMENTS, IGNORED_STATEMENTS } from './statements.js';

/** Room for a long licence before the first statement. */
const HEAD_BYTES = 256 * 1024;
const LINES_JUDGED = 40;

const TELLING_LINE = /^(v[nt]?\s+([-+.\d]|nan|inf)|f(\s+-?\d[-\d/]*){3}|mtllib\s+\S|usemtl\s+\S)/i;
const OTHER_STATEMENTS = new Set(['v', 'f', 'l', 'p', 's', 'usemtl', ...IGNORED_STATEMENTS, ...FREE_FORM_STATEMENTS]);

/** The format has no signature: most of the first lines must be its statements, and one of them unmistakably so. */
export function isObj(bytes: Uint8Array): boolean {
  let telling = 0;
  let known = 0;
  let judged = 0;
  for (const [line] of textHead(bytes, HEAD_BYTES).matchAll(/[^\s][^\r\n]*/g)) {
    if (line.startsWith('#') || /^[-.\d][-.\d\s/\\]*$/.test(line)) continue;
    const isTelling = TELLING_LINE.test(line);
    if (isTelling) telling++;
    if (isTelling || OTHER_STATEMENTS.has(line.split(/\s/, 1)[0].toLowerCase())) known++;
    if (++judged >= LINES_JUDGED && (telling > 0 || known < judged)) break;
  }
  return telling > 0 && known * 2 > judged;
}

export async function readObj(bytes: Uint8Array, context: ReadContext): Promise<Model> {
  const { model, libraries, materialNames } = parseObj(toUtf8(bytes), context);
  const { materials, defined } = await loadMaterials(materialNames, libraries, context);
  return { format: 'obj', instances: buildInstances({ ...model, materials }, SUBJECT, context), materials: defined };
}
