// A facet of a binary STL file takes 50 bytes: a normal and three corners as floats, and then two spare bytes.
import { FacetFinding } from '../constants';

/** Packs the corners of the facets together, in place. Gives what it found, as the bits of `FacetFinding`. */
export function packFacets(facets: usize, count: i32, usualSpare: i32): i32 {
  const exponent = i32x4.splat(0x7f800000);
  let largest = i32x4.splat(0);
  let differences = 0;
  for (let from = facets, to = facets, end = facets + count * 50; from < end; from += 50, to += 36) {
    const head = v128.load(from, 12);
    const middle = v128.load(from, 28);
    const tail = v128.load(from, 32);
    differences |= i32(load<u16>(from, 48)) ^ usualSpare;
    v128.store(to, head);
    v128.store(to, middle, 16);
    v128.store(to, tail, 20);
    const larger = i32x4.max_s(v128.and(head, exponent), v128.and(middle, exponent));
    largest = i32x4.max_s(largest, i32x4.max_s(larger, v128.and(tail, exponent)));
  }
  const hasNonFinite = v128.any_true(i32x4.eq(largest, exponent));
  return (hasNonFinite ? FacetFinding.NonFinite : 0) | (differences ? FacetFinding.OtherSpares : 0);
}
