// The fonts of a document. A code stands for a glyph together with the characters that it shows, so that ligatures and
// variants are copied as they were typed.
import { createHash } from 'node:crypto';
import { cached } from '../../base/cached.js';
import { malformed, quote } from '../../base/errors.js';
import { scaling } from '../../geometry/2d/affine.js';
import { withCubics } from '../../geometry/2d/cubics.js';
import type { FontProgram, PlacedGlyph } from '../../text/glyph-run.js';
import { advanceOf } from '../vector/lines.js';
import { allMarks, type Mark } from '../vector/marks.js';
import { decimal } from '../vector/numbers.js';
import { hexOf, type Objects, type Reference } from './objects.js';
import { pathOperators } from './paths.js';
import { subsetOf } from './subset.js';

export interface Code {
  font: Reference;
  hex: string;
  /** A Type 3 font's glyphs are already slanted. */
  slant: number;
}

const UNITS = 1000;
const BOX = '/FontBBox[-1000 -1000 3000 2000]';
const MAP_BLOCK = 100;

const widthsOf = (glyphs: PlacedGlyph[]): string =>
  glyphs.map((placed) => decimal(advanceOf(placed) * UNITS, 2)).join(' ');
const idOf = ({ outline }: PlacedGlyph): number => outline.glyph?.id ?? 0;
/** The first glyph's code is 1. */
const codeOf = (index: number, bytes: number): string => (index + 1).toString(16).padStart(bytes * 2, '0');
const inBlocks = <T>(list: T[], size: number): T[][] =>
  Array.from({ length: Math.ceil(list.length / size) }, (_, i) => list.slice(i * size, (i + 1) * size));

function addUnicodeMap(glyphs: PlacedGlyph[], bytes: number, objects: Objects): Reference {
  const entries = glyphs.flatMap(({ text }, i) =>
    text ? [`<${codeOf(i, bytes)}> <${hexOf(text.slice(0, 64))}>\n`] : [],
  );
  const lines = [
    '/CIDInit /ProcSet findresource begin 12 dict begin begincmap',
    '/CIDSystemInfo <</Registry(Adobe)/Ordering(UCS)/Supplement 0>> def /CMapName /Adobe-Identity-UCS def /CMapType 2 def',
    `1 begincodespacerange\n<${'00'.repeat(bytes)}> <${'ff'.repeat(bytes)}>\nendcodespacerange`,
    ...inBlocks(entries, MAP_BLOCK).map((block) => `${block.length} beginbfchar\n${block.join('')}endbfchar`),
    'endcmap CMapName currentdict /CMap defineresource pop end end',
  ];
  return objects.addStream('', lines.join('\n'));
}

function trueTypeFont(program: FontProgram, file: Uint8Array, glyphs: PlacedGlyph[], objects: Objects): string {
  const tag = String.fromCharCode(
    ...[...createHash('sha256').update(file).digest().subarray(0, 6)].map((byte) => 65 + (byte % 26)),
  );
  const name = `/${tag}+${program.name.replace(/[^\w-]/g, '').slice(0, 60) || 'Font'}`;
  const [ascent, descent] = [program.ascent, -program.descent].map((ems) => decimal(ems * UNITS, 0));
  const metrics = `/Flags 4${BOX}/ItalicAngle 0/Ascent ${ascent}/Descent ${descent}/CapHeight 700/StemV 80`;
  const descriptor = objects.add(
    `<</Type/FontDescriptor/FontName${name}${metrics}/FontFile2 ${objects.addStream(`/Length1 ${file.length}`, file)}>>`,
  );
  const ids = objects.addStream('', Buffer.from(Uint16Array.from([0, ...glyphs.map(idOf)]).buffer).swap16());
  const system = '/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>';
  const inner = objects.add(
    `<</Type/Font/Subtype/CIDFontType2/BaseFont${name}${system}/FontDescriptor ${descriptor}/CIDToGIDMap ${ids}/W[1[${widthsOf(glyphs)}]]>>`,
  );
  return `<</Type/Font/Subtype/Type0/BaseFont${name}/Encoding/Identity-H/DescendantFonts[${inner}]/ToUnicode ${addUnicodeMap(glyphs, 2, objects)}>>`;
}

/** A font of our own outlines, for up to 255 glyphs of any kind. That of a colour glyph is empty. */
function type3Font(glyphs: PlacedGlyph[], objects: Objects): string {
  const names = glyphs.map((_, i) => `/g${i}`);
  const procedures = glyphs.map((placed, i) => {
    const { path, hull } = placed.outline;
    const box = path.verbs.length ? [hull.left, -hull.bottom, hull.right, -hull.top] : [0, 0, 0, 0];
    const outline = path.verbs.length ? `${pathOperators(withCubics(path, 1), scaling(UNITS, -UNITS), 1)}f` : '';
    return `${names[i]} ${objects.addStream('', `${widthsOf([placed])} 0 ${box.map((ems) => decimal(ems * UNITS, 1)).join(' ')} d1\n${outline}`)}`;
  });
  // Readers guess such a font's size from the width of its m, and by its size they keep a line together.
  procedures.push(`/m ${objects.addStream('', '600 0 0 0 0 0 d1')}`);
  const codes = `/Encoding<</Differences[0/m${names.join('')}]>>/FirstChar 0/LastChar ${glyphs.length}/Widths[600 ${widthsOf(glyphs)}]`;
  return `<</Type/Font/Subtype/Type3${BOX}/FontMatrix[0.001 0 0 0.001 0 0]/CharProcs<<${procedures.join('')}>>${codes}/ToUnicode ${addUnicodeMap(glyphs, 1, objects)}>>`;
}

const newMap = <Key, Value>(): Map<Key, Value> => new Map();

/** One font of the file. */
interface Embedded {
  reference: Reference;
  glyphs: PlacedGlyph[];
  /** For TrueType: the last subset that was made, and how many of the glyphs it has. */
  subset?: { program: FontProgram; file: Uint8Array; count: number };
}

const [MOST_IN_TRUE_TYPE, MOST_IN_TYPE_3] = [2 ** 16 - 1, 255];

/** Gives out codes page by page, and writes each font once at the end. */
export class Fonts {
  /** By font, then by glyph, where a slanted one is negative, and then by text. */
  private readonly codes = new Map<FontProgram | undefined, Map<number, Map<string, Code>>>();
  /** The font that each program's new glyphs go to. */
  private readonly open = new Map<FontProgram, Embedded>();
  private readonly all: Embedded[] = [];

  constructor(private readonly objects: Objects) {}

  readonly codeOf = (placed: PlacedGlyph): Code => this.codesOf(placed).get(placed.text) as Code;

  async add(marks: Mark[]): Promise<void> {
    const fresh = new Map<FontProgram, PlacedGlyph[]>();
    for (const mark of allMarks(marks))
      for (const placed of mark.kind === 'text' ? mark.run.all : []) {
        const [codes, { glyph }] = [this.codesOf(placed), placed.outline];
        if (!glyph || codes.has(placed.text)) continue;
        codes.set(placed.text, { font: '0 0 R', hex: '', slant: 0 });
        cached(fresh, glyph.font, () => []).push(placed);
      }
    for (const [program, glyphs] of fresh) {
      let font = this.open.get(program);
      const hasColor = glyphs.some(({ outline }) => outline.layers);
      if (!font || (font.subset && (hasColor || font.glyphs.length + glyphs.length > MOST_IN_TRUE_TYPE))) {
        const file =
          hasColor || glyphs.length > MOST_IN_TRUE_TYPE ? undefined : await subsetOf(program, glyphs.map(idOf));
        font = this.start(program, file && { program, file, count: glyphs.length });
      }
      for (const placed of glyphs) {
        if (!font.subset && font.glyphs.length === MOST_IN_TYPE_3) font = this.start(program, undefined);
        const hex = codeOf(font.glyphs.push(placed) - 1, font.subset ? 2 : 1);
        Object.assign(this.codeOf(placed), {
          font: font.reference,
          hex,
          slant: font.subset ? placed.outline.glyph?.slant : 0,
        });
      }
    }
  }

  async finish(): Promise<void> {
    for (const { reference, glyphs, subset } of this.all) {
      const file =
        subset && (subset.count === glyphs.length ? subset.file : await subsetOf(subset.program, glyphs.map(idOf)));
      if (subset && !file)
        throw malformed(`The font ${quote(subset.program.name)} is damaged, and cannot be embedded.`);
      this.objects.set(
        reference,
        subset && file ? trueTypeFont(subset.program, file, glyphs, this.objects) : type3Font(glyphs, this.objects),
      );
    }
  }

  private start(program: FontProgram, subset: Embedded['subset']): Embedded {
    const font = { reference: this.objects.reserve(), glyphs: [], subset };
    this.open.set(program, font);
    this.all.push(font);
    return font;
  }

  private codesOf({ outline: { glyph } }: PlacedGlyph): Map<string, Code> {
    const byGlyph = cached(this.codes, glyph?.font, newMap<number, Map<string, Code>>);
    return cached(byGlyph, glyph?.slant ? ~glyph.id : (glyph?.id ?? 0), newMap<string, Code>);
  }
}
