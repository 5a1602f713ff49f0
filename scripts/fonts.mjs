// Takes the fallback fonts out of their packages, into dist/fonts. Text is laid out synchronously and a WOFF2 decoder
// loads asynchronously, so each slice is stored as a plain font in Brotli. Only the slices that are used are shipped.
import { copyFileSync, cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { brotliCompressSync, constants } from 'node:zlib';
import decompress from 'woff2-encoder/decompress';

const require = createRequire(import.meta.url);
const CJK = ['sc', 'tc', 'jp', 'kr'];
const SCRIPTS = [
  'arabic',
  'devanagari',
  'bengali',
  'tamil',
  'thai',
  'telugu',
  'kannada',
  'malayalam',
  'gujarati',
  'gurmukhi',
  'sinhala',
  'ethiopic',
  'khmer',
  'lao',
  'myanmar',
];

const FAMILIES = [
  ...[...CJK, ...SCRIPTS].map((name) => ({ name, from: `@fontsource-variable/noto-sans-${name}`, style: 'wght' })),
  { name: 'emoji', from: '@fontsource/noto-color-emoji', style: '400' },
];

/** The emoji are there twice, and we read the COLR table. */
function withoutSvg(font) {
  const entries = Array.from({ length: font.readUInt16BE(4) }, (_, i) => 12 + i * 16);
  const svg = entries.find((at) => font.toString('latin1', at, at + 4) === 'SVG ');
  if (!svg) return font;
  const [start, length] = [font.readUInt32BE(svg + 8), font.readUInt32BE(svg + 12) & ~3];
  for (const at of entries)
    if (font.readUInt32BE(at + 8) > start) font.writeUInt32BE(font.readUInt32BE(at + 8) - length, at + 8);
  font.writeUInt32BE(0, svg + 12);
  return Buffer.concat([font.subarray(0, start), font.subarray(start + length)]);
}

const rangesOf = (list) =>
  list.split(',').flatMap((range) => {
    const [first, last = first] = range.slice(2).split('-');
    return [first, last].map((code) => Number.parseInt(code, 16));
  });

async function unpack({ name, from, style }, root, folder) {
  mkdirSync(folder, { recursive: true });
  copyFileSync(join(root, 'LICENSE'), join(folder, 'LICENSE'));
  const subsets = Object.entries(JSON.parse(readFileSync(join(root, 'unicode.json'), 'utf8')));
  // Only the whole emoji font has the COLR table.
  const wanted =
    name === 'emoji'
      ? [[name, subsets.map(([, list]) => list).join()]]
      : subsets.filter(([subset]) => (SCRIPTS.includes(name) ? subset === name : /^(\[\d+\]|latin)$/.test(subset)));
  for (const [i, [subset]] of wanted.entries()) {
    const file = join(root, 'files', `${from.split('/')[1]}-${subset.replace(/\W/g, '')}-${style}-normal.woff2`);
    const font = withoutSvg(Buffer.from(await decompress(readFileSync(file))));
    writeFileSync(
      join(folder, `${i}.br`),
      brotliCompressSync(font, { params: { [constants.BROTLI_PARAM_QUALITY]: 5 } }),
    );
  }
  writeFileSync(join(folder, 'ranges.json'), JSON.stringify(wanted.map(([, list]) => rangesOf(list))));
}

export async function buildFonts() {
  for (const family of FAMILIES) {
    const manifest = require.resolve(`${family.from}/package.json`);
    const cache = `node_modules/.cache/rasterd-fonts/${family.name}-${require(manifest).version}`;
    if (!existsSync(join(cache, 'ranges.json'))) await unpack(family, dirname(manifest), cache);
    cpSync(cache, `dist/fonts/${family.name}`, { recursive: true });
  }
}
