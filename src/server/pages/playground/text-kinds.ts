// Tells a text's kind by patterns and not by parsing, since text that is being typed is seldom valid.

export type TextKind = 'drawing' | 'scene' | 'diagram' | 'chart' | 'svg' | 'html' | 'markdown' | 'model' | 'dxf';

const XML_PROLOGUE = /^(?:\s+|<\?.*?\?>|<!--.*?-->)*/s;
const DIAGRAM_PROLOGUE = /^(?:---\n.*?\n---\n)?(?:\s+|\/\*.*?\*\/|(?:\/\/|%%|[#'])[^\n]*)*/s;
const DIAGRAM_HEADER =
  /^(@start|(strict +)?(di)?graph\b[^\n]*\s*\{|(graph|flowchart|\w+(Diagram|-beta|-v2)|mindmap|kanban|gantt|journey|timeline|gitGraph|quadrantChart|C4\w+|pie(?: showData)?(?: title .*)?)( +[A-Z]{2})?[;:]? *$)/;
const DXF = /^\s*(999[ \t]*\r?\n[^\n]*\n\s*)*0\s+SECTION\b/;
const MODEL = /^\s*(solid\b.*\n\s*facet |ply\nformat |C?N?OFF *\n|ISO-10303-21;|#usda )|^v -?\d[^\n]*\nv[nt]? -?\d/m;
/** A heading, a fence, a task, or the line under a table's head. */
const MARKDOWN_BLOCK = /^(#{1,6} \S|```|~~~|[-*] \[[ x]\] |\|? *:?-{3,}:? *\|)/m;
/** A list, a link or strong words. Diagrams have such signs too, so these count only where there is no arrow. */
const MARKDOWN_PROSE = /^([-*]|1\.) \S|\]\(\S+\)|\*\*\w/m;
const ARROW = /--|->|==>/;

export const isJson = (text: string): boolean => /^\s*(\{|\[\s*([[{"\]\d-]|$))/.test(text);

function kindOfJson(text: string): TextKind | undefined {
  // Chart.js and ECharts may be written as in a script.
  if (/vega(-lite)?\/v\d|"(marks?|encoding)"\s*:|\b(datasets|series)["']?\s*:/.test(text)) return 'chart';
  if (/"asset"\s*:/.test(text)) return 'model';
  if (/"objects"\s*:/.test(text)) return 'scene';
  if (/"elements"\s*:/.test(text)) return 'drawing';
  if (/"(nodes|edges)"\s*:/.test(text)) return 'diagram';
  return /"props"\s*:/.test(text) ? 'html' : undefined;
}

/** Markdown may start with HTML, as many a README does, but not with a whole page. */
function kindOfMarkup(text: string): TextKind {
  const root = text.replace(XML_PROLOGUE, '');
  if (/^<(!doctype\s+)?([\w.-]+:)?svg\b/i.test(root)) return 'svg';
  return !/^<(!doctype|html|head|body)\b/i.test(root) && MARKDOWN_BLOCK.test(text) ? 'markdown' : 'html';
}

/** A DXF file is a model if it has faces and nothing that only a drawing shows. `text` may be binary. */
export const isFlatDxf = (text: string): boolean =>
  !/3DFACE|\bMESH\b|AcDbPoly(Face|gon)Mesh|^ *70\s+192\s*$/m.test(text) ||
  /(^ *0\r?\n|\0)(LINE|ARC|CIRCLE|LWPOLYLINE|M?TEXT)[\s\0]/m.test(text);

/** Undefined if the text has no signs of any kind. */
export function recognisedKind(text: string): TextKind | undefined {
  if (isJson(text)) return kindOfJson(text);
  if (/^\s*</.test(text)) return kindOfMarkup(text);
  const start = text.replace(DIAGRAM_PROLOGUE, '');
  if (DIAGRAM_HEADER.test(start) || DIAGRAM_HEADER.test(start.split('\n', 1)[0])) return 'diagram';
  if (DXF.test(text)) return isFlatDxf(text) ? 'dxf' : 'model';
  if (MODEL.test(text) && !text.includes('```')) return 'model';
  return MARKDOWN_BLOCK.test(text) || (MARKDOWN_PROSE.test(start) && !ARROW.test(start)) ? 'markdown' : undefined;
}

export const kindOfText = (text: string): TextKind => recognisedKind(text) ?? (isJson(text) ? 'drawing' : 'diagram');
