// Nearly all of a large OBJ or 3MF file is spelled in one plain way. These loops read that, and stop at anything else,
// which the host then reads with its usual care. The text ends with a zero byte, and has 15 more bytes after it.

const LF: u32 = 10;
const CR: u32 = 13;
const SPACE: u32 = 32;
const MINUS: u32 = 45;
const DOT: u32 = 46;
const SLASH: u32 = 47;
const ZERO: u32 = 48;
const LOWER_F: u32 = 102;
const LOWER_N: u32 = 110;
const LOWER_T: u32 = 116;
const LOWER_V: u32 = 118;
const MOST_DIGITS: usize = 18;
const MOST_INDEX_DIGITS: usize = 9;

@unmanaged
class Scanned {
  /** What the last call of `readDigits` and of `readNumber` found. */
  digits: i64;
  number: f64;
}
const scanned = changetype<Scanned>(memory.data(offsetof<Scanned>(), 16));

// @inline
function byteAt(at: usize): u32 {
  return u32(load<u8>(at));
}

/** Reads digits that continue those of `before`, and returns where they end. */
// @inline
function readDigits(start: usize, before: i64): usize {
  let at = start;
  let value = before;
  for (let digit = byteAt(at) - ZERO; digit < 10; digit = byteAt(++at) - ZERO) value = value * 10 + i64(digit);
  scanned.digits = value;
  return at;
}

/** Reads such as `-1.25`. Returns where it ends, or 0. */
// @inline
function readNumber(start: usize): usize {
  const isNegative = byteAt(start) === MINUS;
  const first = start + usize(isNegative);
  const point = readDigits(first, 0);
  const end = byteAt(point) === DOT ? readDigits(point + 1, scanned.digits) : point;
  let divisor: i64 = 1;
  for (let at = point + 1; at < end; at++) divisor *= 10;
  const size = f64(scanned.digits) / f64(divisor);
  scanned.number = isNegative ? -size : size;
  return point > first && end - first <= MOST_DIGITS ? end : 0;
}

// @inline
function skipSpaces(start: usize): usize {
  let at = start;
  while (byteAt(at) === SPACE) at++;
  return at;
}

// @inline
function endsLine(at: usize): bool {
  return byteAt(at) === LF || byteAt(at) === CR;
}

/** `lists` holds an address and a length for each list that is filled. */
// @inline
function endOf(lists: usize, list: usize, entryBytes: usize): usize {
  return load<usize>(lists + list * 8) + load<usize>(lists + list * 8, 4) * entryBytes;
}

// @inline
function lengthen(lists: usize, list: usize, count: usize): void {
  store<usize>(lists + list * 8, load<usize>(lists + list * 8, 4) + count, 4);
}

/** Returns where the line ends, or 0. */
function readNumbers(start: usize, lists: usize, list: usize, count: usize): usize {
  const target = endOf(lists, list, 8);
  let at = start;
  for (let i: usize = 0; i < count; i++) {
    at = byteAt(at) === SPACE ? readNumber(skipSpaces(at)) : 0;
    if (!at) return 0;
    store<f64>(target + i * 8, scanned.number);
  }
  at = skipSpaces(at);
  if (!endsLine(at)) return 0;
  lengthen(lists, list, count);
  return at;
}

/** Returns where the line ends, or 0. */
function readFace(start: usize, lists: usize, vertexCount: i64): usize {
  const vertices = endOf(lists, 3, 4);
  const uvs = endOf(lists, 4, 4);
  const normals = endOf(lists, 5, 4);
  let at = start;
  let size: usize = 0;
  while (byteAt(at) === SPACE) {
    const first = skipSpaces(at);
    at = readDigits(first, 0);
    if (at === first) break;
    if (at - first > MOST_INDEX_DIGITS || scanned.digits < 1 || scanned.digits > vertexCount) return 0;
    store<u32>(vertices + size * 4, u32(scanned.digits) - 1);
    for (let field = 0; field < 2; field++) {
      const slash = at;
      scanned.digits = 0;
      if (byteAt(slash) === SLASH) at = readDigits(slash + 1, 0);
      if (at - slash > MOST_INDEX_DIGITS) return 0;
      store<u32>((field ? normals : uvs) + size * 4, u32(scanned.digits));
    }
    size++;
  }
  if (size < 3 || !endsLine(at)) return 0;
  for (let list: usize = 3; list < 6; list++) lengthen(lists, list, size);
  store<u32>(endOf(lists, 6, 4), u32(load<usize>(lists, 3 * 8 + 4)));
  lengthen(lists, 6, 1);
  return at;
}

/**
 * Fills seven lists: positions, texture coordinates and normals as doubles; each corner's vertex from 0, and its other
 * two indices from 1; and where each face's corners end. `vertexCount` came before. Returns where it stopped.
 */
export function readObjLines(start: usize, lists: usize, vertexCount: f64): usize {
  let done = start;
  while (true) {
    let at = done;
    while (endsLine(at)) at++;
    const kind = byteAt(at + 1);
    if (byteAt(at) === LOWER_F) at = readFace(at + 1, lists, i64(vertexCount) + i64(load<u32>(lists, 4) / 3));
    else if (byteAt(at) !== LOWER_V) break;
    else if (kind === LOWER_T) at = readNumbers(at + 2, lists, 1, 2);
    else if (kind === LOWER_N) at = readNumbers(at + 2, lists, 2, 3);
    else at = readNumbers(at + 1, lists, 0, 3);
    if (!at) break;
    done = at;
  }
  return done;
}

/** A piece has room for 15 characters, and then their number in a byte. Returns where it ends in the text, or 0. */
// @inline
function skipPiece(at: usize, piece: usize): usize {
  const length = i32(load<u8>(piece, 15));
  const alike = i8x16.bitmask(i8x16.eq(v128.load(at), v128.load(piece)));
  return ctz(~alike) >= length ? at + usize(length) : 0;
}

/**
 * Reads XML elements of three numbers into the first list, and counts line breaks as the length of the second.
 * `spelling` is six pieces: one before each number, and three ways to end. With a `vertexCount` that is not negative, the
 * numbers must be indices below it. Returns where it stopped.
 */
export function readXmlTriples(start: usize, lists: usize, spelling: usize, vertexCount: f64): usize {
  let done = start;
  while (true) {
    const target = endOf(lists, 0, 8);
    let at = done;
    let lines: usize = 0;
    for (; byteAt(at) - 1 < SPACE; at++) lines += usize(byteAt(at) === LF);
    for (let i: usize = 0; i < 3 && at; i++) {
      at = skipPiece(at, spelling + i * 16);
      if (at) at = readNumber(at);
      if (
        vertexCount >= 0 &&
        !(scanned.number >= 0 && scanned.number < vertexCount && scanned.number === Math.floor(scanned.number))
      )
        at = 0;
      store<f64>(target + i * 8, scanned.number);
    }
    let end: usize = 0;
    for (let i: usize = 3; i < 6 && at && !end; i++) end = skipPiece(at, spelling + i * 16);
    if (!end) break;
    lengthen(lists, 0, 3);
    lengthen(lists, 1, lines);
    done = end;
  }
  return done;
}
