// Passes a large text through the kernels that read its plain parts, a window at a time.
import { Workspace } from '../../../render/kernels/host/workspace.js';

/** Small enough to stay in the cache. */
const WINDOW_BYTES = 2 ** 16;
/** A number takes two bytes of text at least, and eight in a list. */
const LIST_BYTES = WINDOW_BYTES * 4 + 64;
const LISTS = 8;
const PIECE_BYTES = 16;

/** Each list is valid until the next read. */
export interface PlainObjLines {
  end: number;
  positions: Float64Array;
  uvs: Float64Array;
  normals: Float64Array;
  /** For each corner, from 0. */
  vertices: Uint32Array;
  /** For each corner, from 1, or 0 for none. Empty if no corner has any. */
  uvIndices: Uint32Array;
  normalIndices: Uint32Array;
  /** Where each face's corners end. */
  ends: Uint32Array;
}

export interface PlainElements {
  end: number;
  numbers: Float64Array;
  lines: number;
}

const packed = (pieces: string[]): Uint8Array =>
  Buffer.from(pieces.map((piece) => piece.padEnd(PIECE_BYTES - 1) + String.fromCharCode(piece.length)).join(''));

const STL_KEYWORDS = packed(['facet normal', 'outer loop', 'vertex', 'endloop', 'endfacet']);

/** The ways to write an element whose attributes are three numbers, as the kernel takes them. */
export function spellingOf(name: string, [first, second, third]: string[]): Uint8Array {
  return packed([`<${name} ${first}="`, `" ${second}="`, `" ${third}="`, '"/>', '" />', `"></${name}>`]);
}

class PlainText {
  private readonly workspace = new Workspace();
  private readonly window = this.workspace.kernels.allocate(WINDOW_BYTES + PIECE_BYTES);
  private readonly spelling = this.workspace.kernels.allocate(6 * PIECE_BYTES);
  private readonly lists = this.workspace.kernels.allocate(LISTS * 8);
  private readonly addresses = Array.from({ length: LISTS }, () => this.workspace.kernels.allocate(LIST_BYTES));
  /** Where in its text the window starts. */
  private start = 0;

  /** Undefined if the line at `at` is not plain. A text must be read from 0 onwards, with no other in between. */
  objLines(text: Uint8Array, at: number, vertexCount: number): PlainObjLines | undefined {
    if (at === 0 || at > this.start + WINDOW_BYTES / 2) this.load(text, at);
    const { kernels } = this.workspace;
    const end = kernels.readObjLines(this.begin(at), this.lists, vertexCount) - this.window + this.start;
    if (end === at) return undefined;
    const [positions, uvs, normals] = [0, 1, 2].map((list) => this.list(Float64Array, list));
    const [vertices, ends, slashes] = [3, 6, 7].map((list) => this.list(Uint32Array, list));
    const [uvIndices, normalIndices] = [4, 5].map((list) => (slashes.length ? this.list(Uint32Array, list) : slashes));
    return { end, positions, uvs, normals, vertices, uvIndices, normalIndices, ends };
  }

  /** The corners of the plain facets from `at` on, of which there may be none. A text's first read must say so. */
  stlFacets(text: Uint8Array, at: number, isFirst: boolean): { end: number; positions: Float64Array } {
    if (isFirst || at > this.start + WINDOW_BYTES / 2) this.load(text, at);
    const { kernels, u8 } = this.workspace;
    u8.set(STL_KEYWORDS, this.spelling);
    const end = kernels.readStlFacets(this.begin(at), this.lists, this.spelling) - this.window + this.start;
    return { end, positions: this.list(Float64Array, 0) };
  }

  /** With a `vertexCount`, the numbers must be indices below it. */
  elements(text: Uint8Array, at: number, spelling: Uint8Array, vertexCount = -1): PlainElements {
    const { kernels, u8, i32 } = this.workspace;
    this.load(text, at);
    u8.set(spelling, this.spelling);
    const end = kernels.readXmlTriples(this.begin(at), this.lists, this.spelling, vertexCount) - this.window + at;
    return { end, numbers: this.list(Float64Array, 0), lines: i32[this.lists / 4 + 3] };
  }

  private load(text: Uint8Array, at: number): void {
    const part = text.subarray(at, at + WINDOW_BYTES);
    this.workspace.u8.set(part, this.window);
    this.workspace.u8[this.window + part.length] = 0;
    this.start = at;
  }

  /** Empties the lists, and returns the address of a place in the text. */
  private begin(at: number): number {
    const { i32 } = this.workspace;
    for (let list = 0; list < LISTS; list++) {
      i32[this.lists / 4 + list * 2] = this.addresses[list];
      i32[this.lists / 4 + list * 2 + 1] = 0;
    }
    return this.window + at - this.start;
  }

  private list<T>(Kind: new (buffer: ArrayBufferLike, address: number, length: number) => T, list: number): T {
    const { i32 } = this.workspace;
    return new Kind(i32.buffer, this.addresses[list], i32[this.lists / 4 + list * 2 + 1]);
  }
}

let shared: PlainText | undefined;

export function plainText(): PlainText {
  shared ??= new PlainText();
  return shared;
}
