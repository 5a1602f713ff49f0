// Tells a text's kind by patterns and not by parsing, since text that is being typed is seldom valid.

export type TextKind = 'drawing' | 'scene' | 'diagram' | 'chart' | 'svg' | 'dxf' | 'html' | 'markdown';

const XML_PROLOGUE = /^(?:\s+|<\?.*?\?>|<!--.*?-->)*/s;
const DIAGRAM_PROLOGUE = /^(?:---\n.*?\n---\n)?(?:\s+|\/\*.*?\*\/|(?:\/\/|%%|[#'])[^\n]*)*/s;
const DIAGRAM_HEADER =
  /^(@start|(strict +)?(di)?graph\b[^\n]*\s*\{|(graph|flowchart|\w+(Diagram|-beta|-v2)|mindmap|kanban)( +[A-Z]{2})?;? *$)/;
/** A heading, a fence, a task, or the line under a table's head. */
const MARKDOWN_BLOCK = /^(#{1,6} \S|```|~~~|[-*] \[[ x]\] |\|? *:?-{3,}:? *\|)/m;
/** A list, a link or strong words. Diagrams have such signs too, so these count only where there is no arrow. */
const MARKDOWN_PROSE = /^([-*]|1\.) \S|\]\(\S+\)|\*\*\w/m;
const DXF = /^\s*(999[ \t]*\r?\n[^\n]*\n\s*)*0\s+SECTION\b/;
const ARROW = /--|->|==>/;

export const isJson = (text: string): boolean => /^\s*(\{|\[\s*([[{"\]\d-]|$))/.test(text);

function kindOfJson(text: string): TextKind {
  if (/vega(-lite)?\/v\d|"(marks?|encoding|datasets|series)"\s*:/.test(text)) return 'chart';
  if (/"objects"\s*:/.test(text)) return 'scene';
  if (/"elements"\s*:/.test(text)) return 'drawing';
  if (/"(nodes|edges)"\s*:/.test(text)) return 'diagram';
  return /"props"\s*:/.test(text) ? 'html' : 'drawing';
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

export function kindOfText(text: string): TextKind {
  if (isJson(text)) return kindOfJson(text);
  if (DXF.test(text)) return 'dxf';
  if (/^\s*</.test(text)) return kindOfMarkup(text);
  const start = text.replace(DIAGRAM_PROLOGUE, '');
  if (DIAGRAM_HEADER.test(start) || DIAGRAM_HEADER.test(start.split('\n', 1)[0])) return 'diagram';
  return MARKDOWN_BLOCK.test(text) || (MARKDOWN_PROSE.test(start) && !ARROW.test(start)) ? 'markdown' : 'diagram';
}
