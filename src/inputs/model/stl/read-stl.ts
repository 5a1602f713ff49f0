import { emptyModel } from '../../../base/errors.js';
import { gather } from '../../../geometry/3d/corners.js';
import type { Mesh } from '../../../geometry/3d/mesh.js';
import { recentre } from '../../../geometry/3d/recentre.js';
import { PLAIN_MATERIAL, withColors } from '../common/colors.js';
import { allFinite, finitePrimitives } from '../common/non-finite.js';
import { textHead } from '../common/scanner.js';
import type { Model, ModelInstance, ReadContext } from '../model.js';
import { readAsciiFacets } from './ascii-stl.js';
import { looksLikeBinaryStl, readBinaryFacets } from './binary-stl.js';
import { readFacetColors } from './facet-colors.js';

const SOLID_FIRST = /^\s*(#[^\r\n]*[\r\n]\s*)*solid/i;
const FACET_OR_END = /\sfacet\s+(normal|outer)|[\r\n][ \t]*end ?solid/i;
const FACET_FIRST = /^\s*facet\s+normal\s+\S+\s+\S+\s+\S+\s+outer/i;
/** A file that ends before its first facet, with too few words to be a sentence. */
const BARE_SOLID = /^\s*(solid|SOLID)([ \t]+\S+)?(\s+(f[acet]*(\s+n[orma]*)?|endsolid.*))?\s*$/;

function encodingOf(bytes: Uint8Array): 'ascii' | 'binary' | undefined {
  // Binary comes first, since its header is free to begin with "solid".
  if (looksLikeBinaryStl(bytes)) return 'binary';
  const head = textHead(bytes, 4096);
  if (!SOLID_FIRST.test(head)) return FACET_FIRST.test(head) ? 'ascii' : undefined;
  if (FACET_OR_END.test(head)) return 'ascii';
  if (head.includes('\0')) return 'binary';
  return BARE_SOLID.test(head) ? 'ascii' : undefined;
}

export function isStl(bytes: Uint8Array): boolean {
  return encodingOf(bytes) !== undefined;
}

/** Separate triangles with no normals, which are shaded as facets. */
export async function readStl(bytes: Uint8Array, context: ReadContext): Promise<Model> {
  const instance = encodingOf(bytes) === 'ascii' ? readAscii(bytes, context) : readBinary(bytes, context);
  if (instance.mesh.positions.length === 0) throw emptyModel('The STL file is empty: it holds no triangles to draw.');
  return { format: 'stl', instances: [instance], materials: [] };
}

function readAscii(bytes: Uint8Array, context: ReadContext): ModelInstance {
  const { positions: all, worldFromMesh } = recentre(readAsciiFacets(bytes, context));
  const kept = allFinite(all) ? undefined : finitePrimitives({ kind: 'triangles', positions: all }, context.warnings);
  const positions = kept ? gather(all, 9, kept) : all;
  return { mesh: { kind: 'triangles', positions }, material: PLAIN_MATERIAL, worldFromMesh };
}

function readBinary(bytes: Uint8Array, context: ReadContext): ModelInstance {
  const facets = readBinaryFacets(bytes, context);
  const { material, colors } = readFacetColors(bytes, facets.attributes);
  const all: Mesh = { kind: 'triangles', positions: facets.positions };
  const kept = facets.allFinite ? undefined : finitePrimitives(all, context.warnings);
  const { positions, worldFromMesh } = recentre(kept ? gather(all.positions, 9, kept) : all.positions);
  const mesh: Mesh = { ...all, positions };
  if (!colors) return { mesh, material, worldFromMesh };
  return { ...withColors(mesh, material, kept ? gather(colors, 3, kept) : colors), worldFromMesh };
}
