// Nearly all of a large OBJ, STL or 3MF file is spelled in one plain way. These loops read that, and stop at anything
// else, which the host then reads with its usual care. The text ends with a zero byte, and has 15 more bytes after it.
import { byteAt, readDigits, readNumber, scanned } from './text-numbers';

const LF: u32 = 10;
const CR: u32 = 13;
const SPACE: u32 = 32;
const SLASH: u32 = 47;
const LOWER_F: u32 = 102;
const LOWER_N: u32 = 110;
const LOWER_T: u32 = 116;
const LOWER_V: u32 = 118;
const MOST_INDEX_DIGITS: usize = 9;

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
    store<u32>(uvs + size * 4, 0);
    store<u32>(normals + size * 4, 0);
    for (let field = 0; field < 2 && byteAt(at) === SLASH; field++) {
      const slash = at;
      lengthen(lists, 7, 1);
      at = readDigits(slash + 1, 0);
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
 * two indices from 1; and where each face's corners end. The length of an eighth counts slashes. `vertexCount` came
 * before. Returns where it stopped.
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

/** Passes over spaces and line breaks, of which there must be one. Returns where they end, or 0. */
// @inline
function skipBlanks(start: usize): usize {
  if (byteAt(start) - 1 < SPACE && byteAt(start + 1) > SPACE) return start + 1;
  let at = start;
  let length = 16;
  for (; length === 16; at += length)
    length = ctz(~i8x16.bitmask(i8x16.lt_u(i8x16.sub(v128.load(at), i8x16.splat(1)), i8x16.splat(i8(SPACE)))));
  return at > start ? at : 0;
}

/** Passes over a piece in either case, and the blanks after it. Returns where they end, or 0, as it does for 0. */
// @inline
function skipKeyword(at: usize, piece: usize): usize {
  const length = i32(load<u8>(piece, 15));
  const text = v128.load(at);
  const isCapital = i8x16.lt_u(i8x16.sub(text, i8x16.splat(65)), i8x16.splat(26));
  const alike = i8x16.bitmask(i8x16.eq(v128.or(text, v128.and(isCapital, i8x16.splat(32))), v128.load(piece)));
  return at && ctz(~alike) >= length ? skipBlanks(at + usize(length)) : 0;
}

/** Passes over a word of the characters that numbers have, and the blanks after it. Returns where they end, or 0. */
// @inline
function skipNumber(start: usize): usize {
  let at = start;
  for (let length = 16; length === 16; at += length) {
    const text = v128.load(at);
    const isPlusToNine = i8x16.lt_u(i8x16.sub(text, i8x16.splat(43)), i8x16.splat(15));
    const isExponent = i8x16.eq(v128.or(text, i8x16.splat(32)), i8x16.splat(101));
    length = ctz(~i8x16.bitmask(v128.or(isPlusToNine, isExponent)));
  }
  return skipBlanks(at);
}

/**
 * Reads the corners of facets into the first list. `spelling` is five pieces: the keywords of a facet, in their order.
 * Returns where it stopped.
 */
export function readStlFacets(start: usize, lists: usize, spelling: usize): usize {
  let done = start;
  while (true) {
    const target = endOf(lists, 0, 8);
    let at = skipKeyword(done, spelling);
    for (let axis = 0; axis < 3 && at; axis++) at = skipNumber(at);
    at = skipKeyword(at, spelling + 16);
    for (let corner: usize = 0; corner < 3; corner++) {
      at = skipKeyword(at, spelling + 32);
      for (let axis: usize = 0; axis < 3 && at; axis++) {
        at = readNumber(at);
        store<f64>(target + (corner * 3 + axis) * 8, scanned.number);
        if (at) at = skipBlanks(at);
      }
    }
    at = skipKeyword(skipKeyword(at, spelling + 48), spelling + 64);
    if (!at) break;
    lengthen(lists, 0, 9);
    done = at;
  }
  return done;
}
