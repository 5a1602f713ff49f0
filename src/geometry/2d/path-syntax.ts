// SVG's path data. The kernels scan it, because charts and artwork send megabytes of it.
import { invalid, quote, type RequestError } from '../../base/errors.js';
import { PathFault } from '../../render/kernels/constants.js';
import { LAYOUTS } from '../../render/kernels/layouts.js';
import { withScratch } from '../../render/workspace.js';
import { Path } from './path.js';

const EXPECTED = {
  [PathFault.Number]: 'a number',
  [PathFault.LargeNumber]: 'a number within ±1e15',
  [PathFault.Flag]: 'an arc flag, 0 or 1',
  [PathFault.Move]: 'M or m',
  [PathFault.Command]: 'a command',
};
const FIELDS = LAYOUTS.ParsedPath.fields;

function faultError(fault: keyof typeof EXPECTED, text: string, at: number, pointer: string): RequestError {
  const found = at < text.length ? quote(text.slice(at, at + 12)) : 'the end';
  return invalid(pointer, `Expected ${EXPECTED[fault]} at character ${at + 1} of the path, and found ${found}.`);
}

/** As a viewer of SVG reads it: the segments before an error still count. */
export function parsePathUpToError(text: string, pointer = ''): { path: Path; error?: RequestError } {
  return withScratch(undefined, (workspace) => {
    const { kernels } = workspace;
    // A character beyond ASCII is a fault, so only the first such need fit, and bytes count as characters do.
    const room = text.length + 4;
    const start = kernels.allocate(room);
    const batch = kernels.parsePathData(start, workspace.writeText(text, start, room));
    const { u8, i32, f64 } = workspace;
    const field = (name: keyof typeof FIELDS): number => i32[(batch + FIELDS[name][0]) >> 2];
    const verbs: number[] = new Array(field('verbCount'));
    const values: number[] = new Array(field('valueCount'));
    for (let verbCount = 0, valueCount = 0; ; kernels.parseMorePath()) {
      for (let at = field('verbs'), end = at + field('verbCount'); at < end; at++) verbs[verbCount++] = u8[at];
      for (let at = field('values') >> 3, end = at + field('valueCount'); at < end; at++)
        values[valueCount++] = f64[at];
      if (field('isDone')) break;
    }
    const path = new Path(verbs, values);
    return field('fault') ? { path, error: faultError(field('fault'), text, field('position'), pointer) } : { path };
  });
}

export function parsePath(text: string, pointer: string): Path {
  const { path, error } = parsePathUpToError(text, pointer);
  if (error) throw error;
  return path;
}
