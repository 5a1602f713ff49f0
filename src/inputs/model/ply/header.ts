import { quote } from '../../../base/errors.js';
import { BYTES_OF, type ValueType } from '../common/byte-reader.js';
import type { Scanner } from '../common/scanner.js';

export const SUBJECT = 'The PLY file';

interface PlyProperty {
  /** In lower case. */
  name: string;
  type: ValueType;
  /** Of a list: the type of its length. */
  lengthType: ValueType | undefined;
}

export interface PlyElement {
  name: string;
  count: number;
  properties: PlyProperty[];
}

export interface PlyHeader {
  encoding: string;
  elements: PlyElement[];
  textureFiles: string[];
}

const ENCODINGS = ['ascii', 'binary_little_endian', 'binary_big_endian'];
const TYPES = new Map<string, ValueType>([
  ...(Object.keys(BYTES_OF) as ValueType[]).map((type) => [type, type] as const),
  ['char', 'int8'],
  ['uchar', 'uint8'],
  ['short', 'int16'],
  ['ushort', 'uint16'],
  ['int', 'int32'],
  ['uint', 'uint32'],
  ['float', 'float32'],
  ['double', 'float64'],
]);
/** Data, or a mangled declaration: passing over one would shift every value after it. */
const NOT_A_COMMENT = /^[-+.\d]|property|element|end_header/;
const MOST_DECLARATIONS = 10_000;
const [CR, LF] = Buffer.from('\r\n');

/** Leaves the scanner at the first byte of the data. */
export function readHeader(scanner: Scanner): PlyHeader {
  const header: PlyHeader = { encoding: '', elements: [], textureFiles: [] };
  const nextWord = (): string => (scanner.hasWord() ? scanner.word().toLowerCase() : '');
  scanner.seekWord();
  scanner.skipLine();
  const endsLinesWithCr = scanner.peek() === CR && scanner.peek(1) !== LF;
  for (let declarations = 0; ; scanner.skipLine()) {
    if (!scanner.seekWord()) throw scanner.unexpected('"end_header"');
    const start = scanner.at;
    const keyword = nextWord();
    if (keyword === 'end_header') break;
    if (keyword === 'format') {
      header.encoding = nextWord();
      if (!ENCODINGS.includes(header.encoding)) throw scanner.damaged(`${quote(header.encoding)} is not a PLY format`);
    } else if (keyword === 'element') {
      header.elements.push({ name: nextWord(), count: scanner.count(), properties: [] });
    } else if (keyword === 'property') {
      const element = header.elements.at(-1);
      if (!element) throw scanner.damaged('a property comes before any element');
      element.properties.push(readProperty(scanner, nextWord));
    } else if (keyword === 'comment' && nextWord() === 'texturefile') {
      header.textureFiles.push(scanner.restOfLine());
    } else if (NOT_A_COMMENT.test(keyword)) {
      scanner.at = start;
      throw scanner.unexpected('"element", "property" or "end_header"');
    } else continue; // Some programs write comments without the keyword.
    if (++declarations > MOST_DECLARATIONS) throw scanner.damaged(`the header has over ${MOST_DECLARATIONS} lines`);
  }
  if (!header.encoding) throw scanner.damaged('the header has no "format" line');
  scanner.skipLine();
  scanner.at += scanner.peek() === CR && scanner.peek(1) === LF && !endsLinesWithCr ? 2 : 1;
  return header;
}

function readProperty(scanner: Scanner, nextWord: () => string): PlyProperty {
  const typeNamed = (name: string): ValueType => {
    const type = TYPES.get(name);
    if (type) return type;
    throw name && !scanner.isAtEnd()
      ? scanner.damaged(`${quote(name)} is not a PLY type`)
      : scanner.unexpected('a type');
  };
  const first = nextWord();
  const lengthType = first === 'list' ? typeNamed(nextWord()) : undefined;
  const type = typeNamed(lengthType ? nextWord() : first);
  return { name: nextWord(), type, lengthType };
}
