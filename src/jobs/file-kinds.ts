// The kind of a file that has a name.
import { asBuffer, toUtf8 } from '../base/encoding.js';
import { hasOnlyFaces } from '../inputs/dxf-file/detect.js';
import { KIND_NAMES, KINDS, type KindName, kindOf } from '../inputs/kinds.js';

const FRONT_MATTER = /^---[ \t]*\r?\n[\s\S]*?\n---[ \t]*\r?\n/;

/** The kind that a Liquid template's name gives it. Its content cannot be judged until it has been filled. */
export function kindByName(name = ''): KindName | undefined {
  const ending = /\.(html|md|svg)\.liquid$/i.exec(name)?.[1].toLowerCase();
  return KIND_NAMES.find((kind) => kind === (ending === 'md' ? 'markdown' : ending));
}

const isForPages = (option: string): boolean =>
  option in KINDS.markdown.query.properties && !(option in KINDS.diagram.query.properties);

/** A DXF file can be either. An option that only one kind has decides, and otherwise what it holds. */
function kindOfDxf(content: Uint8Array, query: object): KindName {
  const takesAll = (kind: KindName): boolean =>
    Object.keys(query).every((name) => name in KINDS[kind].query.properties);
  if (takesAll('dxf') !== takesAll('model')) return takesAll('dxf') ? 'dxf' : 'model';
  return hasOnlyFaces(content) ? 'model' : 'dxf';
}

/**
 * Markdown has no mark of its own, so its name tells. Stored URLs rely on a `.md` file with a Mermaid block being that
 * diagram, so such a file is a document only if an option that no diagram has is given.
 */
export function kindOfFile(name = '', content: Uint8Array, query: object): KindName {
  const ending = /\.(md|markdown|x?html?|xht)$/i.exec(name)?.[1].toLowerCase();
  if (ending === 'markdown' || (ending === 'md' && Object.keys(query).some(isForPages))) return 'markdown';
  if (ending === 'md')
    return kindOf(Buffer.from(asBuffer(toUtf8(content)).toString().replace(FRONT_MATTER, ''))) === 'diagram'
      ? 'diagram'
      : 'markdown';
  const kind = kindByName(name) ?? kindOf(content);
  if (kind === 'dxf') return kindOfDxf(content, query);
  return ending && kind === 'model' ? 'html' : kind;
}
