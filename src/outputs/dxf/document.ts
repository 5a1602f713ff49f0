// The sections and tables that AutoCAD insists on, around a drawing's entities.
import type { Rgba } from '../../base/color.js';
import type { Box } from '../../geometry/2d/box.js';
import type { LengthUnit } from '../../render/picture.js';
import { type Group, groupsText, type Handles, pointAt } from './groups.js';

export interface Layer {
  name: string;
  color: Rgba;
  /** In millimetres on paper. */
  width: number;
  /** In the model's units. Its line type has the layer's name. */
  dashes: readonly number[] | undefined;
}

export interface Contents {
  layers: Layer[];
  extents: Box;
  unit: LengthUnit | undefined;
  /** The handle of model space, which owns the entities. */
  owner: string;
}

/** AutoCAD 2007, the first whose text is UTF-8. */
const VERSION = 'AC1021';
const UNIT_CODES: Record<LengthUnit, number> = { inch: 1, foot: 2, millimeter: 4, centimeter: 5, meter: 6, micron: 13 };
/** In hundredths of a millimetre. No others are allowed. */
const LINE_WEIGHTS = [5, 9, 13, 15, 18, 20, 25, 30, 35, 40, 50, 53, 60, 70, 80, 90, 100, 106, 120, 140, 158, 200, 211];
/** Black on a light ground, and white on a dark one. */
const FOREGROUND = 7;

const section = (name: string, groups: Group[]): Group[] => [[0, 'SECTION'], [2, name], ...groups, [0, 'ENDSEC']];

/** Grey ink is left to the reader, whose ground may be black. */
export function trueColorOf([r, g, b]: Rgba): Group[] {
  if (Math.max(r, g, b) - Math.min(r, g, b) < 0.08) return [];
  return [[420, [r, g, b].reduce((packed, channel) => packed * 256 + Math.round(channel * 255), 0)]];
}

function lineType(name: string, dashes: readonly number[] = []): Group[] {
  const elements = dashes.flatMap((length, i): Group[] => [
    [49, i % 2 ? -length : length],
    [74, 0],
  ]);
  return [
    [2, name],
    [70, 0],
    [3, ''],
    [72, 65],
    [73, dashes.length],
    [40, dashes.reduce((sum, each) => sum + each, 0)],
    ...elements,
  ];
}

function layer({ name, color, width, dashes }: Layer, plotStyle: string): Group[] {
  const weight = LINE_WEIGHTS.reduce((best, each) =>
    Math.abs(each - width * 100) < Math.abs(best - width * 100) ? each : best,
  );
  return [
    [2, name],
    [70, 0],
    [62, FOREGROUND],
    ...trueColorOf(color),
    [6, dashes ? name : 'Continuous'],
    [370, weight],
    [390, plotStyle],
  ];
}

/** The view that the file opens with. */
function viewport({ left, top, right, bottom }: Box): Group[] {
  const height = Math.max(bottom - top, (right - left) / 1.5) * 1.05;
  return [
    [2, '*Active'],
    [70, 0],
    [10, 0],
    [20, 0],
    [11, 1],
    [21, 1],
    [12, (left + right) / 2],
    [22, (top + bottom) / 2],
    [16, 0],
    [26, 0],
    [36, 1],
    [40, height],
    [41, 1.5],
  ];
}

/** What goes before the entities and what goes after. */
export function documentAround({ layers, extents, unit, owner }: Contents, handles: Handles): [string, string] {
  const [paperSpace, root, groupList, plotStyles, plotStyle] = Array.from({ length: 5 }, () => handles.next());
  const table = (name: string, subclass: string, records: Group[][], given: string[] = []): Group[] => {
    const handle = handles.next();
    const isDimStyle = name === 'DIMSTYLE';
    const entries = records.flatMap((groups, i): Group[] => [
      [0, name],
      [isDimStyle ? 105 : 5, given[i] ?? handles.next()],
      [330, handle],
      [100, 'AcDbSymbolTableRecord'],
      [100, `AcDb${subclass}TableRecord`],
      ...groups,
    ]);
    const more: Group[] = isDimStyle ? [[100, 'AcDbDimStyleTable']] : [];
    return [
      [0, 'TABLE'],
      [2, name],
      [5, handle],
      [330, '0'],
      [100, 'AcDbSymbolTable'],
      [70, records.length],
      ...more,
      ...entries,
      [0, 'ENDTAB'],
    ];
  };
  const block = (name: string, record: string): Group[] => {
    const head = (type: string): Group[] => [
      [0, type],
      [5, handles.next()],
      [330, record],
      [100, 'AcDbEntity'],
      [8, '0'],
    ];
    return [
      ...head('BLOCK'),
      [100, 'AcDbBlockBegin'],
      [2, name],
      [70, 0],
      ...pointAt(10, [0, 0]),
      [3, name],
      [1, ''],
      ...head('ENDBLK'),
      [100, 'AcDbBlockEnd'],
    ];
  };
  const plain: Layer = { name: '0', color: [0, 0, 0, 1], width: 0.25, dashes: undefined };
  const dashed = layers.filter(({ dashes }) => dashes).map(({ name, dashes }) => lineType(name, dashes));
  const tables = [
    table('VPORT', 'Viewport', [viewport(extents)]),
    table('LTYPE', 'Linetype', [lineType('ByBlock'), lineType('ByLayer'), lineType('Continuous'), ...dashed]),
    table(
      'LAYER',
      'Layer',
      [plain, ...layers].map((each) => layer(each, plotStyle)),
    ),
    table('STYLE', 'TextStyle', [
      [
        [2, 'Standard'],
        [70, 0],
        [40, 0],
        [41, 1],
        [50, 0],
        [71, 0],
        [42, 2.5],
        [3, 'arial.ttf'],
        [4, ''],
      ],
    ]),
    table('VIEW', 'View', []),
    table('UCS', 'UCS', []),
    table('APPID', 'RegApp', [
      [
        [2, 'ACAD'],
        [70, 0],
      ],
    ]),
    table('DIMSTYLE', 'DimStyle', [
      [
        [2, 'Standard'],
        [70, 0],
      ],
    ]),
    table('BLOCK_RECORD', 'Block', [[[2, '*Model_Space']], [[2, '*Paper_Space']]], [owner, paperSpace]),
  ].flat();
  const blocks = [...block('*Model_Space', owner), ...block('*Paper_Space', paperSpace)];
  const dictionary = (type: string, handle: string, parent: string): Group[] => [
    [0, type],
    [5, handle],
    [330, parent],
    [100, 'AcDbDictionary'],
    [281, 1],
  ];
  const objects: Group[] = [
    ...dictionary('DICTIONARY', root, '0'),
    [3, 'ACAD_GROUP'],
    [350, groupList],
    [3, 'ACAD_PLOTSTYLENAME'],
    [350, plotStyles],
    ...dictionary('DICTIONARY', groupList, root),
    ...dictionary('ACDBDICTIONARYWDFLT', plotStyles, root),
    [3, 'Normal'],
    [350, plotStyle],
    [100, 'AcDbDictionaryWithDefault'],
    [340, plotStyle],
    [0, 'ACDBPLACEHOLDER'],
    [5, plotStyle],
    [330, plotStyles],
  ];
  const header: Group[] = [
    [9, '$ACADVER'],
    [1, VERSION],
    [9, '$DWGCODEPAGE'],
    [3, 'ANSI_1252'],
    [9, '$HANDSEED'],
    [5, handles.next()],
    [9, '$INSUNITS'],
    [70, unit ? (UNIT_CODES[unit] ?? 0) : 0],
    [9, '$MEASUREMENT'],
    [70, Number(unit !== 'inch' && unit !== 'foot')],
    [9, '$LWDISPLAY'],
    [290, 1],
    [9, '$EXTMIN'],
    ...pointAt(10, [extents.left, extents.top]),
    [9, '$EXTMAX'],
    ...pointAt(10, [extents.right, extents.bottom]),
  ];
  return [
    groupsText([
      ...section('HEADER', header),
      ...section('CLASSES', []),
      ...section('TABLES', tables),
      ...section('BLOCKS', blocks),
      [0, 'SECTION'],
      [2, 'ENTITIES'],
    ]),
    groupsText([[0, 'ENDSEC'], ...section('OBJECTS', objects), [0, 'EOF']]),
  ];
}
