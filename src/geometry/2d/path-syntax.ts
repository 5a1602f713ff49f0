// SVG's path data. The kernels scan it, because charts and artwork send megabytes of it.
import { invalid, quote, type RequestError } from '../../base/errors.js';
import { PathFault } from '../../render/kernels/constants.js';
import { type Workspace, withScratch } from '../../render/kernels/host/workspace.js';
import { LAYOUTS } from '../../render/kernels/layouts.js';
import { Path } from './path.js';

const EXPECTED = {
  [PathFault.Number]: 'a number',
  [PathFault.LargeNumber]: 'a number within ±1e15',
  [PathFault.Flag]: 'an arc flag, 0 or 1',
  [PathFault.Move]: 'M or m',
  [PathFault.Command]: 'a command',
};
const FIELDS = LAYOUTS.ParsedPath.fields;

interface ParsedPath {
  path: Path;
  error: RequestError | undefined;
}

function faultError(fault: keyof typeof EXPECTED, text: string, at: number, pointer: string): RequestError {
  const found = at < text.length ? quote(text.slice(at, at + 12)) : 'the end';
  return invalid(pointer, `Expected ${EXPECTED[fault]} at character ${at + 1} of the path, and found ${found}.`);
}

/** The offset of each field, in its own kind of number. */
const at = (name: keyof typeof FIELDS): number => FIELDS[name][0] / (FIELDS[name][1] === 'f64' ? 8 : 4);
const [LEFT, TOP, RIGHT, BOTTOM] = [at('left'), at('top'), at('right'), at('bottom')];
const [VERBS, VERB_COUNT, VALUES, VALUE_COUNT] = [at('verbs'), at('verbCount'), at('values'), at('valueCount')];
const [IS_DONE, FAULT, POSITION] = [at('isDone'), at('fault'), at('position')];

function read(workspace: Workspace, text: string, pointer: string): ParsedPath {
  const { kernels } = workspace;
  // A character beyond ASCII is a fault, so only the first such need fit, and bytes count as characters do.
  const room = text.length + 4;
  const start = kernels.allocate(room);
  const address = kernels.parsePathData(start, workspace.writeText(text, start, room));
  const { u8, i32, f64 } = workspace;
  const words = address >> 2;
  const verbs: number[] = new Array(i32[words + VERB_COUNT]);
  const values: number[] = new Array(i32[words + VALUE_COUNT]);
  for (let verbCount = 0, valueCount = 0; ; kernels.parseMorePath()) {
    for (let i = i32[words + VERBS], end = i + i32[words + VERB_COUNT]; i < end; i++) verbs[verbCount++] = u8[i];
    for (let i = i32[words + VALUES] >> 3, end = i + i32[words + VALUE_COUNT]; i < end; i++)
      values[valueCount++] = f64[i];
    if (i32[words + IS_DONE]) break;
  }
  const box = address >> 3;
  const hull = { left: f64[box + LEFT], top: f64[box + TOP], right: f64[box + RIGHT], bottom: f64[box + BOTTOM] };
  const fault = i32[words + FAULT];
  return {
    path: new Path(verbs, values, hull),
    error: fault ? faultError(fault, text, i32[words + POSITION], pointer) : undefined,
  };
}

/** As a viewer of SVG reads it: the segments before an error still count. */
export const parsePathUpToError = (text: string, pointer = ''): ParsedPath =>
  withScratch(undefined, (workspace) => read(workspace, text, pointer));

export function parsePath(text: string, pointer: string): Path {
  const { path, error } = parsePathUpToError(text, pointer);
  if (error) throw error;
  return path;
}
