// SVG's path data to verbs and values, a batch at a time. A segment that has a fault is left out, with all after it.
import { PathFault, Verb } from '../constants';
import { minus, plus, times, turned, xOf, yOf } from './pairs';
import { fail, peek, readFlag, readNumber, scanner } from './scanner';

const BATCH_VERBS = 2048;
const verbs = memory.data(BATCH_VERBS + 2, 16);
const values = memory.data((BATCH_VERBS + 2) * 80, 16);

// @shared
@unmanaged
class ParsedPath {
  /** A box that holds all the path so far, as `Path.hull` gives it. */
  left: f64;
  top: f64;
  right: f64;
  bottom: f64;
  /** Of the batch. */
  verbs: usize;
  verbCount: i32;
  values: usize;
  valueCount: i32;
  isDone: i32;
  /** What was expected at `position`, in bytes from the text's start. */
  fault: PathFault;
  position: i32;
}
const parsed = changetype<ParsedPath>(memory.data(offsetof<ParsedPath>(), 16));

@unmanaged
class Parser {
  pen: v128;
  contourStart: v128;
  /** The last control point of the last segment. */
  handle: v128;
  text: usize;
  end: usize;
  /** In upper case; 0 before the first. */
  command: i32;
  lastVerb: Verb;
  isRelative: bool;
}
const parser = changetype<Parser>(memory.data(offsetof<Parser>(), 16));

enum Letter {
  A = 65,
  C = 67,
  H = 72,
  L = 76,
  M = 77,
  Q = 81,
  S = 83,
  T = 84,
  V = 86,
  Z = 90,
}
/** A bit for each command, from A. */
const COMMANDS: u32 = 0x22d1885;

// @inline
function addValues(pair: v128): void {
  v128.store(values + (parsed.valueCount << 3), pair);
  parsed.valueCount += 2;
}

// @inline
function include(low: v128, high: v128): void {
  const at = changetype<usize>(parsed);
  v128.store(at, f64x2.pmin(v128.load(at), low));
  v128.store(at, f64x2.pmax(v128.load(at, 16), high), 16);
}

// @inline
function addPoint(point: v128): void {
  addValues(point);
  include(point, point);
}

// @inline
function addVerb(verb: Verb): void {
  store<u8>(verbs + parsed.verbCount++, verb);
  parser.lastVerb = verb;
}

// @inline
function endSegment(verb: Verb, point: v128): void {
  addVerb(verb);
  addPoint(point);
  parser.pen = point;
}

// @inline
function readPoint(origin: v128): v128 {
  const x = readNumber();
  return plus(origin, f64x2(x, readNumber()));
}

/** The cosine and sine, exact at quarter turns so that a right angle keeps pixels aligned. */
function directionOf(degrees: f64): v128 {
  const turn = degrees % 360;
  const direction = f64x2(Math.cos((turn * Math.PI) / 180), Math.sin((turn * Math.PI) / 180));
  return turn % 90 === 0 ? plus(f64x2.nearest(direction), f64x2.splat(0)) : direction;
}

/** Converts from an arc's end points to its centre. */
function readArc(origin: v128): void {
  let radii = f64x2.abs(readPoint(f64x2.splat(0)));
  const axis = directionOf(readNumber());
  const isLarge = readFlag();
  const isClockwise = readFlag();
  const end = readPoint(origin);
  if (scanner.fault) return;
  const chord = minus(parser.pen, end);
  const alongAxes = f64x2(
    xOf(axis) * xOf(chord) + yOf(axis) * yOf(chord),
    xOf(axis) * yOf(chord) - yOf(axis) * xOf(chord),
  );
  // Half the chord, in the space where the ellipse is a unit circle.
  let half = f64x2.div(times(alongAxes, 0.5), radii);
  const length = Math.hypot(xOf(half), yOf(half));
  if (!(length > 1e-12 && length < Infinity)) {
    endSegment(Verb.Line, end);
    return;
  }
  if (length > 1) {
    radii = times(radii, length);
    half = f64x2.div(half, f64x2.splat(length));
  }
  const lean = Math.sqrt(Math.max(0, 1 / (length * length) - 1)) * (isLarge === isClockwise ? 1 : -1);
  const centre = times(turned(half), lean);
  const small = 2 * Math.asin(Math.min(1, length));
  const sweep = (isLarge ? 2 * Math.PI - small : small) * (isClockwise ? 1 : -1);
  const u = times(axis, xOf(radii));
  const v = times(turned(axis), yOf(radii));
  const middle = plus(plus(times(plus(parser.pen, end), 0.5), times(u, xOf(centre))), times(v, yOf(centre)));
  const reach = plus(f64x2.abs(u), f64x2.abs(v));
  include(minus(middle, reach), plus(middle, reach));
  addValues(middle);
  addValues(u);
  addValues(v);
  addValues(f64x2(Math.atan2(yOf(half) - yOf(centre), xOf(half) - xOf(centre)), sweep));
  endSegment(Verb.Arc, end);
}

// @inline
function readBezier(command: i32, origin: v128): void {
  const isCubic = command === Letter.C || command === Letter.S;
  const verb = isCubic ? Verb.Cubic : Verb.Quadratic;
  let first = parser.pen;
  if (command === Letter.C || command === Letter.Q) first = readPoint(origin);
  else if (parser.lastVerb === verb) first = minus(times(first, 2), parser.handle);
  const last = isCubic ? readPoint(origin) : first;
  const end = readPoint(origin);
  if (scanner.fault) return;
  addPoint(first);
  if (isCubic) addPoint(last);
  parser.handle = last;
  endSegment(verb, end);
}

/** Takes the next command, unless the last one goes on. */
// @inline
function readCommand(code: u32): void {
  if (code <= 64 && parser.command && parser.command !== Letter.Z) return;
  const letter = code > 64 && code < 123 ? i32(code & ~32) : 0;
  if (!parser.command && letter !== Letter.M) fail(PathFault.Move);
  else if (!letter || !((COMMANDS >> (letter - Letter.A)) & 1)) fail(PathFault.Command);
  else {
    parser.command = letter;
    parser.isRelative = code > 96;
    scanner.at++;
  }
}

// @inline
function readSegment(): void {
  const command = parser.command;
  if (parser.lastVerb === Verb.Close && command !== Letter.M) endSegment(Verb.Move, parser.pen);
  const origin = parser.isRelative ? parser.pen : f64x2.splat(0);
  if (command === Letter.Z) {
    addVerb(Verb.Close);
    parser.pen = parser.contourStart;
  } else if (command === Letter.A) readArc(origin);
  else if (command === Letter.C || (command >= Letter.Q && command <= Letter.T)) readBezier(command, origin);
  else {
    const x = command === Letter.V ? xOf(parser.pen) : xOf(origin) + readNumber();
    const y = command === Letter.H ? yOf(parser.pen) : yOf(origin) + readNumber();
    if (scanner.fault) return;
    endSegment(command === Letter.M ? Verb.Move : Verb.Line, f64x2(x, y));
    if (command !== Letter.M) return;
    parser.contourStart = parser.pen;
    parser.command = Letter.L;
  }
}

/** Gives the address of a ParsedPath. */
export function parseMorePath(): usize {
  parsed.verbs = verbs;
  parsed.values = values;
  parsed.verbCount = 0;
  parsed.valueCount = 0;
  while (parsed.verbCount < BATCH_VERBS && !scanner.fault) {
    const code = peek();
    if (scanner.at === parser.end) break;
    readCommand(code);
    if (!scanner.fault) readSegment();
  }
  parsed.fault = scanner.fault;
  parsed.position = i32(scanner.at - parser.text);
  parsed.isDone = i32(scanner.fault !== PathFault.None || scanner.at === parser.end);
  return changetype<usize>(parsed);
}

/** Gives the first batch. There must be room for a zero after the text. */
export function parsePathData(text: usize, bytes: i32): usize {
  store<u8>(text + bytes, 0);
  scanner.at = text;
  scanner.fault = PathFault.None;
  parser.text = text;
  parser.end = text + bytes;
  parser.command = 0;
  parsed.left = parsed.top = Infinity;
  parsed.right = parsed.bottom = -Infinity;
  parser.lastVerb = Verb.Move;
  parser.pen = f64x2.splat(0);
  return parseMorePath();
}
