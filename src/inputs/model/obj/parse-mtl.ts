import type { Rgb } from '../../../base/color.js';
import { toUtf8 } from '../../../base/encoding.js';
import { quote, RequestError } from '../../../base/errors.js';
import type { Warnings } from '../../../base/warnings.js';
import { Scanner } from '../common/scanner.js';

export interface MtlMap {
  /** The statement, as the file spells it. */
  keyword: string;
  file: string;
  /** The file that names it, as the OBJ names that. */
  library: string;
  offset: number[];
  scale: number[];
  clamp: boolean;
  bumpScale: number;
  /** The letter that `-imfchan` gives. */
  channel?: string;
  /** Those that would change the picture. */
  ignoredOptions: string[];
}

/** One `newmtl` block. Keys are its statements, in lower case. */
export interface MtlMaterial {
  name: string;
  colors: Map<string, Rgb>;
  numbers: Map<string, number>;
  maps: Map<string, MtlMap>;
}

const COLOR_STATEMENTS = new Set(['kd', 'ks', 'ke', 'tf']);
const NUMBER_STATEMENTS = new Set(['ns', 'd', 'tr', 'illum', 'pr', 'pm', 'ps', 'pc', 'pcr', 'aniso']);
const MAP_STATEMENT = /^(map_\w+|bump|norm|disp|decal|refl)$/;
/** The most arguments that each texture option takes. */
const OPTION_SIZES = new Map([
  ...['-o', '-s', '-t'].map((option) => [option, 3] as const),
  ['-mm', 2] as const,
  ...'-blendu -blendv -bm -boost -cc -clamp -imfchan -texres -type -colorspace'
    .split(' ')
    .map((option) => [option, 1] as const),
]);
const MOST_PROBLEMS = 20;

/** The blocks whose loose names are `wanted`. A line that cannot be read gives a warning. */
export function parseMtl(bytes: Uint8Array, file: string, wanted: Set<string>, warnings: Warnings): MtlMaterial[] {
  const scanner = new Scanner(toUtf8(bytes), `The material library ${quote(file)}`, warnings);
  const materials = new Map<string, MtlMaterial>();
  let current: MtlMaterial | undefined;
  for (let problems = 0; problems < MOST_PROBLEMS && scanner.seekWord(); scanner.skipLine()) {
    const keyword = scanner.word();
    if (keyword.toLowerCase() === 'newmtl') {
      const name = scanner.restOfLine();
      const isWanted = wanted.has(looseName(name));
      current = isWanted ? { name, colors: new Map(), numbers: new Map(), maps: new Map() } : undefined;
      if (current) materials.set(name, current);
      continue;
    }
    try {
      if (current) readStatement(keyword, scanner, current, file);
    } catch (error) {
      if (!(error instanceof RequestError)) throw error;
      const skipped = ++problems < MOST_PROBLEMS ? 'The line' : 'The rest of the library';
      warnings.add('damaged_material', `${error.message} ${skipped} is ignored.`);
    }
  }
  return [...materials.values()];
}

function readStatement(
  written: string,
  scanner: Scanner,
  { colors, numbers, maps }: MtlMaterial,
  library: string,
): void {
  const keyword = written.toLowerCase();
  if (COLOR_STATEMENTS.has(keyword)) {
    const red = finiteNumber(scanner);
    colors.set(keyword, scanner.hasWord() ? [red, finiteNumber(scanner), finiteNumber(scanner)] : [red, red, red]);
  } else if (NUMBER_STATEMENTS.has(keyword)) {
    if (scanner.hasWord()) scanner.accept('-halo');
    numbers.set(keyword, finiteNumber(scanner));
  } else if (MAP_STATEMENT.test(keyword)) {
    const map = readMap(scanner, written, library);
    if (map.file) maps.set(keyword, map);
  }
}

function finiteNumber(scanner: Scanner): number {
  const value = scanner.number();
  if (!Number.isFinite(Math.fround(value))) throw scanner.damaged('a number is not finite');
  return value;
}

/** Options come first, and the rest of the line, spaces and all, is the file. */
function readMap(scanner: Scanner, keyword: string, library: string): MtlMap {
  const map: MtlMap = {
    keyword,
    file: '',
    library,
    offset: [],
    scale: [],
    clamp: false,
    bumpScale: 1,
    ignoredOptions: [],
  };
  for (let option = nextWord(scanner); OPTION_SIZES.has(option); option = nextWord(scanner)) {
    scanner.skipWord();
    const size = OPTION_SIZES.get(option) ?? 1;
    if (option === '-bm') map.bumpScale = finiteNumber(scanner);
    else if (size === 1) {
      if (option === '-clamp') map.clamp = nextWord(scanner) === 'on';
      if (option === '-imfchan') map.channel = nextWord(scanner);
      if (scanner.hasWord()) scanner.skipWord();
    } else {
      const values: number[] = [];
      while (values.length < size && /^[+-]?[\d.,]+(e[+-]?\d+)?$/.test(nextWord(scanner))) {
        values.push(finiteNumber(scanner));
      }
      if (option === '-o') map.offset = values;
      if (option === '-s') map.scale = values;
      const neutral = option === '-mm' ? [0, 1] : option === '-t' ? [0, 0, 0] : values;
      if (values.some((value, i) => value !== neutral[i])) map.ignoredOptions.push(option);
    }
  }
  // Some programs write the bump multiplier after the file.
  const [file, trailingScale] = scanner.restOfLine().split(/\s-bm\s+(?=\d*\.?\d+$)/);
  return { ...map, file: unquoted(file.trim()), bumpScale: Math.min(1e3, Number(trailingScale ?? map.bumpScale)) };
}

/** In lower case, and not passed over. */
function nextWord(scanner: Scanner): string {
  if (!scanner.hasWord()) return '';
  const start = scanner.at;
  const word = scanner.word();
  scanner.at = start;
  return word.toLowerCase();
}

/** A `#` before a digit is part of the name, as in 3ds Max's "Material #25". */
export const withoutComment = (name: string): string => name.split(/\s#(?!\d)/, 1)[0].trim();

/** What is left of a name when letter case, kinds of space and a comment do not count. */
export const looseName = (name: string): string => withoutComment(name).toLowerCase().replace(/\s+/g, ' ');

export const unquoted = (name: string): string => name.replace(/^"([^"]*)"$/, '$1');
