import { createContext } from '../../../src/base/context.js';
import { renderDxf } from '../../../src/index.js';
import { extentsOfMarks } from '../../../src/inputs/dxf/plotter.js';
import { readMarks } from '../../../src/inputs/dxf/read.js';
import { pixelsOf } from '../../support.js';

/** Tags are written as `code=value`, with `|` or a line break between them. A word alone starts a record. */
export const tagsOf = (text) =>
  text
    .split(/\s*(?:\|(?=\s*(?:\d+=|[A-Z\d_]+\s*(?:\||\n|$)))|\n)\s*/)
    .map((tag) => tag.trim())
    .filter(Boolean)
    .map((tag) => /^(\d+)=(.*)$/s.exec(tag)?.slice(1) ?? ['0', tag]);

/** Each key is the name of a section. A string is the section of entities. */
export function sectionsOf(given) {
  const sections = Object.entries(typeof given === 'string' ? { entities: given } : given);
  return tagsOf(`${sections.map(([name, text]) => `SECTION|2=${name.toUpperCase()}\n${text}\nENDSEC\n`).join('')}EOF`);
}

export const dxf = (given) => `${sectionsOf(given).flat().join('\n')}\n`;

/** It knows only the codes that these tests use. */
export function binaryDxf(given, codeBytes = 2) {
  const parts = sectionsOf(given).flatMap(([name, text]) => {
    const [code, value] = [Number(name), Buffer.alloc(8)];
    const within = (...ranges) => ranges.some(([low, high]) => code >= low && code <= high);
    const size = within([10, 59], [110, 149], [210, 239], [460, 469], [1010, 1059])
      ? value.writeDoubleLE(+text)
      : within([90, 99], [420, 459], [1071, 1071])
        ? value.writeInt32LE(+text)
        : within([290, 299])
          ? value.writeUInt8(+text)
          : within([60, 79], [170, 179], [270, 289], [370, 389], [1070, 1070]) && value.writeInt16LE(+text);
    const head = codeBytes === 2 ? [code & 255, code >> 8] : code < 255 ? [code] : [255, code & 255, code >> 8];
    return [Buffer.from(head), size ? value.subarray(0, size) : Buffer.from(`${text}\0`)];
  });
  return Buffer.concat([Buffer.from('AutoCAD Binary DXF\r\n\x1a\0'), ...parts]);
}

export const line = (x0, y0, x1, y1, more = '') => `LINE|10=${x0}|20=${y0}|11=${x1}|21=${y1}\n${more}\n`;
export const block = (name, entities, more = '') => `BLOCK|2=${name}\n${more}\n${entities}\nENDBLK\n`;
export const square = (from, to) => `10=${from}|20=${from}|10=${to}|20=${from}|10=${to}|20=${to}|10=${from}|20=${to}`;
export const loop = (from, to, flags = 3) => `92=${flags}|72=0|73=1|93=4|${square(from, to)}|97=0`;
/** With its margins, a drawing in it has two pixels to a unit. */
export const FRAME = `LWPOLYLINE|70=1|${square(0, 100)}\n`;

const bytesOf = (file) => (file instanceof Uint8Array ? file : Buffer.from(dxf(file)));
const flat = (marks) => marks.flatMap((mark) => (mark.kind === 'clip' ? flat(mark.marks) : [mark]));

export async function read(file, query = {}, limits = {}) {
  const context = createContext(limits);
  const top = await readMarks({ body: bytesOf(file), query }, context);
  const [marks, box] = [flat(top), extentsOfMarks(top)];
  const texts = marks.filter(({ kind }) => kind === 'text');
  const warnings = context.warnings.list().map(({ message }) => message);
  return {
    marks,
    texts,
    words: texts.map(({ run }) => run.text),
    extents: [box.left, box.top, box.right, box.bottom],
    warnings: warnings.join(' '),
  };
}

/** `colorAt` takes the coordinates of a drawing that `FRAME` bounds. */
export async function plot(file, query = {}, settings = {}) {
  const image = await renderDxf(bytesOf(file), { width: 208, ...query }, settings);
  const pixels = await pixelsOf(image.bytes);
  const colorAt = (x, y) => pixels.at(Math.floor(4 + 2 * x), Math.floor(204 - 2 * y)).slice(0, 3);
  return { ...image, ...pixels, colorAt, isInked: (x, y) => Math.min(...colorAt(x, y)) < 200 };
}

/** One of nearly everything, for mutation. */
export const SAMPLER = {
  header: '9=$ACADVER|1=AC1015|9=$DWGCODEPAGE|3=ANSI_1252|9=$LTSCALE|40=2|9=$PDMODE|70=35|9=$PDSIZE|40=2',
  tables: `LTYPE|2=DASH|49=2|49=-1|49=0|49=-1|LAYER|2=A|62=1|6=DASH|370=50|70=0|STYLE|2=S|3=arial.ttf|41=1|40=0
    DIMSTYLE|2=STANDARD|40=1|41=2|140=2|271=2|BLOCK_RECORD|5=B1|2=B`,
  blocks: block(
    'B',
    `CIRCLE|62=0|10=1|20=1|40=2|ATTDEF|5=D1|2=T|40=1|70=0|3DFACE|10=0|20=0|11=1|21=0|12=0|22=1|32=1`,
    '10=1|20=1',
  ),
  entities: `${line(0, 0, 50, 40, '8=A|48=1')}ARC|10=5|20=5|40=4|50=10|51=200|39=2|210=0|220=0.6|230=-0.8
    ELLIPSE|10=9|20=9|11=3|21=1|40=0.5|41=0|42=4|POINT|10=3|20=30|XLINE|8=A|10=1|20=2|11=1|21=3
    LWPOLYLINE|8=A|70=1|43=1|10=0|20=0|42=0.5|10=9|20=0|40=2|41=0.1|10=9|20=9|SOLID|10=0|20=0|11=2|21=0|12=0|22=2
    SPLINE|70=1|71=2|40=0|40=0|40=0|40=1|40=1|40=1|41=1|41=2|41=1|10=0|20=0|10=5|20=9|10=9|20=0
    SPLINE|70=1|12=1|22=0|11=0|21=0|11=5|21=9|11=9|21=0
    HATCH|70=0|91=2|${loop(0, 20)}|92=0|93=2|72=3|10=9|20=9|11=4|21=0|40=0.5|50=0|51=180|73=0|72=1|10=5|20=9|11=13|21=9
    75=0|78=1|53=45|43=0|44=0|45=-1|46=1|79=2|49=2|49=-1
    HATCH|70=1|91=1|${loop(20, 30)}|75=0|450=1|460=1|463=0|421=255|463=1|63=2|470=SPHERICAL
    TEXT|7=S|10=0|20=30|11=20|21=35|40=3|41=1|51=10|72=5|1=%%uA%%c|WIPEOUT|10=0|20=0|11=4|22=4|13=1|23=1|14=0|24=0|14=0.5|24=0.5
    MTEXT|10=0|20=50|40=2|41=20|71=5|44=1|90=17|45=1.5|1=\\pxi-2,l2,t3,qj;a^I{\\H2x;\\W2;\\T2;\\Q9;b c}\\P\\S1#2; d\\Ne|101=E|71=2|72=2|44=9|45=1|46=5
    INSERT|2=B|10=30|20=5|41=2|42=-1|50=30|70=2|71=2|44=6|45=6|ATTRIB|10=30|20=5|40=2|1=v|SEQEND
    DIMENSION|70=0|10=0|20=-5|13=0|23=0|14=9|24=0|50=0|DIMENSION|70=2|10=5|20=5|13=0|23=0|14=9|24=0|15=1|25=0|16=8|26=2
    LEADER|72=1|10=0|20=0|10=4|20=4|10=8|20=4|TOLERANCE|10=0|20=60|1={\\Fgdt;j}%%v1
    MULTILEADER|300=C{|41=2|140=1|290=1|304=M|12=9|22=9|296=1|341=B1|15=2|25=2|16=1|302=L{|10=8|20=8|11=1|40=1|304=L{|10=0|20=0|301=}|170=2|330=D1|302=7
    MLINE|71=0|11=0|21=0|13=0|23=1|74=1|41=1|11=9|21=0|13=0|23=1|74=1|41=1
    POLYLINE|70=64|VERTEX|70=192|10=0|VERTEX|70=192|10=4|VERTEX|70=192|20=4|30=2|VERTEX|70=128|71=1|72=-2|73=3|SEQEND
    POLYLINE|70=17|71=2|72=2|VERTEX|10=0|VERTEX|10=4|VERTEX|20=4|VERTEX|30=4|SEQEND
    MESH|71=2|92=3|10=0|20=0|10=1|20=0|10=0|20=1|93=4|90=3|90=0|90=1|90=2
    VIEWPORT|67=1|10=9|20=9|40=20|41=20|68=2|69=2|12=9|22=9|45=50|51=10|16=1|36=1`,
};
