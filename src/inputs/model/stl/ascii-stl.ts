import type { Context } from '../../../base/context.js';
import { toUtf8 } from '../../../base/encoding.js';
import { sequence } from '../../../geometry/3d/corners.js';
import { triangulateFace } from '../../../geometry/3d/triangulate.js';
import { Growable } from '../common/growable.js';
import { plainText } from '../common/plain-text.js';
import { Scanner } from '../common/scanner.js';

/** The tersest facets that programs write take about this much. */
const BYTES_A_FACET = 120;
/** Where facets are not plain, the kernel is asked again only after this many. */
const FACETS_BETWEEN_TRIES = 8;

/** The corners of every triangle of every solid. Facet normals are passed over: too many files have them wrong. */
export function readAsciiFacets(bytes: Uint8Array, { budget, warnings }: Context): Float64Array {
  const text = toUtf8(bytes);
  const scanner = new Scanner(text, 'The STL file', warnings);
  // A facet takes about 200 bytes as text, and 108 as numbers in two precisions.
  budget.reserve(bytes.length / 2, 'meshes');
  const positions = new Growable(Float64Array, (text.length / BYTES_A_FACET) * 9);
  let triangles = 0;
  let misses = 0;
  /** Reads one facet or many, if one comes next, and returns how many triangles that makes. */
  const readFacets = (): number => {
    const start = scanner.at;
    if (!scanner.accept('facet')) return 0;
    const plain = misses % FACETS_BETWEEN_TRIES ? undefined : plainText().stlFacets(text, start, triangles === 0);
    misses = plain?.positions.length ? 0 : misses + 1;
    if (!plain || misses) return readFacet(scanner, positions);
    positions.append(plain.positions);
    scanner.at = plain.end;
    return plain.positions.length / 9;
  };
  while (scanner.seekWord()) {
    const count = readFacets();
    triangles += count;
    // Past the limit only the count is kept, so that the refusal can name it.
    if (triangles > budget.limits.triangles) positions.length = 0;
    if (count) continue;
    const start = scanner.at;
    const keyword = scanner.word().toLowerCase();
    if (keyword.startsWith('endsolid') || (keyword === 'end' && scanner.hasWord() && scanner.accept('solid'))) {
      if (!seekNextSolid(scanner)) break;
    } else if (keyword.startsWith('solid') || keyword === 'color') {
      if (keyword === 'color') warnings.add('unsupported_feature', 'The "color" line of an ASCII STL file is ignored.');
      skipName(scanner);
    } else {
      scanner.at = start;
      throw scanner.unexpected('"facet" or "endsolid"');
    }
  }
  budget.spend('triangles', triangles);
  return positions.view();
}

/** A name runs to the end of its line, unless the whole file is on that line. */
function skipName(scanner: Scanner): void {
  while (scanner.hasWord()) {
    const start = scanner.at;
    if (scanner.accept('facet') && scanner.hasWord() && scanner.accept('normal') && isFacetOnLine(scanner)) {
      scanner.at = start;
      return;
    }
    scanner.at = start;
    scanner.skipWord();
  }
}

function isFacetOnLine(scanner: Scanner): boolean {
  for (let i = 0; i < 3 && scanner.hasWord(); i++) scanner.skipWord();
  return scanner.hasWord() && scanner.accept('outer');
}

/** Whatever follows a solid and does not begin another, such as a signature, is passed over. */
function seekNextSolid(scanner: Scanner): boolean {
  for (skipName(scanner); scanner.seekWord(); skipName(scanner)) {
    const start = scanner.at;
    // Files that were joined end to end may each bring a byte-order mark.
    const keyword = scanner.word().toLowerCase().trim();
    if (keyword.startsWith('solid')) {
      skipName(scanner);
      return true;
    }
    if (keyword === 'facet') {
      scanner.at = start;
      return true;
    }
  }
  return false;
}

/** Returns how many triangles the facet makes. */
function readFacet(scanner: Scanner, positions: Growable<Float64Array>): number {
  for (let words = 0; scanner.seekWord() && !scanner.accept('outer') && !scanner.accept('outerloop'); words++) {
    if (words === 4) throw scanner.unexpected('"outer loop"');
    scanner.skipWord();
  }
  if (scanner.seekWord()) scanner.accept('loop');
  const start = positions.length;
  while (scanner.seekWord() && scanner.accept('vertex')) {
    for (let axis = 0; axis < 3; axis++) {
      scanner.seekWord();
      positions.push(scanner.number());
    }
  }
  const corners = (positions.length - start) / 3;
  if (corners < 3) throw scanner.unexpected('"vertex"');
  expectEnd(scanner, 'endloop', 'loop');
  expectEnd(scanner, 'endfacet', 'facet');
  if (corners > 3) {
    const outline = positions.values.slice(start, positions.length);
    positions.length = start;
    for (const corner of triangulateFace(outline, sequence(corners))) {
      for (let axis = 0; axis < 3; axis++) positions.push(outline[corner * 3 + axis]);
    }
  }
  return corners - 2;
}

function expectEnd(scanner: Scanner, keyword: string, block: string): void {
  scanner.seekWord();
  if (scanner.accept(keyword) || (scanner.accept('end') && scanner.hasWord() && scanner.accept(block))) return;
  throw scanner.unexpected(`"${keyword}"`);
}
