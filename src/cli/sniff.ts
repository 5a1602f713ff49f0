import type { JobKind } from '../../schemas/job.js';
import { asBuffer, toUtf8 } from '../base/encoding.js';
import { startsAsDot } from '../diagram/detect.js';
import { parseJson } from '../validation/json.js';

/** Which route a body belongs to. Whatever is not JSON of ours or DOT is left for the model readers to judge. */
export function kindOf(body: Uint8Array): JobKind {
  if (startsAsDot(body)) return 'diagram';
  const head = asBuffer(toUtf8(body.subarray(0, 2 ** 16))).toString('latin1');
  if (!/^\s*\{/.test(head.replace(/^\s*\/\/.*/gm, '')) || head.includes('\0')) return 'model';
  const fields = parseJson(body) as object;
  if ('asset' in fields) return 'model';
  if ('objects' in fields || 'camera' in fields) return 'scene';
  return 'nodes' in fields || 'edges' in fields ? 'diagram' : 'drawing';
}
