// Cuts a font down to some of its glyphs, with HarfBuzz.
import { readFile } from 'node:fs/promises';
import type { FontProgram } from '../../text/glyph-run.js';

type Call = (...values: number[]) => number;

const READ_ONLY = 1;
/** No hinting, the glyphs keep their numbers, and the missing glyph keeps its outline. */
const FLAGS = 0x1 | 0x2 | 0x40;
const TABLES_TO_DROP = 3;
/** The text is already shaped, and pictures are drawn as paths. */
const UNUSED_TABLES = [
  'GSUB',
  'GPOS',
  'GDEF',
  'BASE',
  'MATH',
  'STAT',
  'COLR',
  'CPAL',
  'CBDT',
  'CBLC',
  'sbix',
  'gasp',
  'vhea',
  'vmtx',
];

const tagOf = (name: string): number => Buffer.from(name, 'latin1').readInt32BE();
/** What the instance has touched is never given back, so it is dropped after a larger font than this. */
const LARGEST_KEPT_BYTES = 2 ** 21;
let compiled: Promise<WebAssembly.Module> | undefined;
/** Its memory is 65 MiB of address space, and to make that for each font set off a full collection each time. */
let idle: WebAssembly.Instance | undefined;

async function newInstance(): Promise<WebAssembly.Instance> {
  compiled ??= readFile(new URL(import.meta.resolve('harfbuzzjs/dist/harfbuzz-subset.wasm'))).then((bytes) =>
    WebAssembly.compile(bytes),
  );
  const instance = await WebAssembly.instantiate(await compiled);
  (instance.exports._initialize as Call)();
  return instance;
}

/** As a TrueType file at the font's weight. Undefined if its outlines are of another kind, or it cannot be cut. */
export async function subsetOf({ file, weight }: FontProgram, glyphs: number[]): Promise<Uint8Array | undefined> {
  const instance = idle ?? (await newInstance());
  // One that fails is dropped whole, so nothing need then be freed.
  idle = undefined;
  const hb = instance.exports as Record<string, Call>;
  const heap = (): Buffer => Buffer.from((instance.exports.memory as WebAssembly.Memory).buffer);
  const bytes = file.bytes();
  const address = hb.malloc(bytes.length);
  if (!address) return undefined;
  heap().set(bytes, address);
  const source = hb.hb_blob_create(address, bytes.length, READ_ONLY, 0, 0);
  const face = hb.hb_face_create(source, file.index);
  const input = hb.hb_subset_input_create_or_fail();
  hb.hb_subset_input_set_flags(input, FLAGS);
  for (const glyph of glyphs) hb.hb_set_add(hb.hb_subset_input_glyph_set(input), glyph);
  for (const table of UNUSED_TABLES) hb.hb_set_add(hb.hb_subset_input_set(input, TABLES_TO_DROP), tagOf(table));
  hb.hb_subset_input_pin_all_axes_to_default(input, face);
  hb.hb_subset_input_pin_axis_location(input, face, tagOf('wght'), weight);
  const subset = hb.hb_subset_or_fail(face, input);
  if (!subset) return undefined;
  const blob = hb.hb_face_reference_blob(subset);
  const start = hb.hb_blob_get_data(blob, 0);
  const font = Buffer.from(heap().subarray(start, start + hb.hb_blob_get_length(blob)));
  hb.hb_subset_input_destroy(input);
  for (const each of [subset, face]) hb.hb_face_destroy(each);
  for (const each of [blob, source]) hb.hb_blob_destroy(each);
  hb.free(address);
  if (bytes.length <= LARGEST_KEPT_BYTES) idle = instance;
  return font.length > 12 && font.subarray(12, 12 + font.readUInt16BE(4) * 16).includes('glyf') ? font : undefined;
}
