// Mermaid draws a few tags in labels, such as <b>, <br>, <a> and <img>, and would show any other as text. The
// others are taken out of the source, once their styles have been put on their words.
import type { Warnings } from '../../../base/warnings.js';
import { iconNamed } from './icons.js';
import { MARKS, type SpanStyles } from './span-styles.js';
import { type Tag, withStyledWords } from './styled-words.js';
import { attributesIn } from './tag-style.js';

const words = (list: string): Set<string> => new Set(list.split(/\s+/));

const DRAWN = words('a b br del em i img ins s strike strong sub sup u');
const BLOCKS = words('blockquote br caption center dd div dl dt h1 h2 h3 h4 h5 h6 hr li ol p pre table tr ul');
const INLINE = words('abbr big cite code font kbd mark nobr q samp small span tbody td th thead tt var wbr');
/** Only their text is drawn. */
const LAID_OUT = words('dl hr mark ol q table');
const WRITTEN_AS = new Map([
  ['li', '• '],
  ['/td', ' '],
  ['/th', ' '],
]);

/** Their text is data, in which a tag means nothing. */
const LITERAL_TYPES = /^(json|yaml|railroad|eventmodeling)/;
/** A label of theirs is also a name, which a mark of style would change. */
const NAMED_BY_LABEL = /^(gitGraph|sankey)/;
/** Doubled brackets are a stereotype. */
const TAG = /(?<!<)<(\/?)([a-z][a-z\d-]{0,40})(\s+[\w:-]+\s*=[^<>]{0,2000}|\s*\/?)>/gi;
/** As in <App />, which is what the label says. */
const COMPONENT = /^[A-Z][a-z]/;
/** A tag means nothing in a comment, a formula or a description for screen readers. */
const NO_LABEL = /^[ \t]*(?:%%|acc(?:Title|Descr)[ \t]*:).*|^[ \t]*accDescr[ \t]*\{[^}]{0,4000}|\$\$.{1,4000}?\$\$/;
const ICON = /<i\s+(class\s*=[^<>]{1,200})>\s*<\/i>/gi;
const COMMENT_OR_TAGS = new RegExp(`${NO_LABEL.source}|(?:${TAG.source})(?:[ \\t]*${TAG.source})*`, 'gim');
const UNSEEN = new RegExp(`${NO_LABEL.source}|<(script|style)\\b[^<>\\n]*>[^<\\n]*(?=</\\1>)`, 'gim');
/** A colon starts a label only if none is open. */
const LABEL_START = /(?:["'`[({|\n]|(?:^|\n)[^"[(:\n]*:)[ \t]*$/;
const LABEL_END = /^[ \t]*(?:["'`\])}|\r\n]|$)/;

/** Font Awesome's own way to write an icon. */
function asIcon(tag: string, attributes: string): string {
  const [prefix, name] = iconNamed(attributesIn(attributes)[0]?.[1] ?? '') ?? [];
  return prefix?.startsWith('fa') ? `${prefix}:fa-${name}` : tag;
}

function isMarkup(written: string, attributes: string, before: string, closed: Set<string>): boolean {
  const isHtml = BLOCKS.has(written) || (INLINE.has(written) && !/\w$/.test(before));
  return isHtml || closed.has(written) || (Boolean(attributes.trim()) && !COMPONENT.test(written));
}

function tagsIn(text: string, closed: Set<string>): Tag[] {
  const found = [...text.matchAll(new RegExp(`${NO_LABEL.source}|${TAG.source}`, 'gim'))];
  return found.flatMap(({ 0: tag, 1: slash, 2: written, 3: attributes, index: start }) => {
    const name = written?.toLowerCase();
    if (!name || !(DRAWN.has(name) || isMarkup(written, attributes, text[start - 1] ?? '', closed))) return [];
    return [{ start, end: start + tag.length, name, attributes, isClosing: Boolean(slash) }];
  });
}

/** The same lines without the other tags. A block becomes a line break, and a type such as List<Item> stays. */
export function withoutOtherTags(source: string, type: string, styles: SpanStyles, warnings: Warnings): string {
  if (LITERAL_TYPES.test(type)) return source;
  // The labels of a Git graph are plain text.
  const drawsTags = type !== 'gitGraph';
  const closed = new Set([...source.matchAll(TAG)].flatMap(([, slash, name]) => (slash ? [name] : [])));
  const seen = source.replace(UNSEEN, (whole, name) => (name ? `<${name}>` : whole)).replace(ICON, asIcon);
  const takesStyles = !NAMED_BY_LABEL.test(type) && seen.search(MARKS) < 0;
  const text = takesStyles ? withStyledWords(seen, tagsIn(seen, closed), styles, warnings) : seen;
  return text.replace(COMMENT_OR_TAGS, (run: string, ...rest: unknown[]) => {
    if (!run.startsWith('<')) return run;
    const at = rest.at(-2) as number;
    const [before, after] = [text.slice(Math.max(0, at - 80), at), text.slice(at + run.length, at + run.length + 40)];
    const [isFirst, isLast] = [LABEL_START.test(before), LABEL_END.test(after)];
    let mayBreak = !isFirst && !isLast;
    const kept = run.replace(TAG, (tag, slash: string, written: string, attributes: string) => {
      const name = written.toLowerCase();
      if (DRAWN.has(name) ? drawsTags : !isMarkup(written, attributes, before, closed)) return tag;
      if (!takesStyles || LAID_OUT.has(name) || !(BLOCKS.has(name) || INLINE.has(name)))
        warnings.add('ignored_tag', `The HTML tag <${name}> is not drawn, so its text has the style of the label.`);
      const lineBreak = mayBreak && BLOCKS.has(name) ? (drawsTags ? '<br>' : ' ') : '';
      if (lineBreak) mayBreak = false;
      return lineBreak + (WRITTEN_AS.get(slash + name) ?? '') + tag.replace(/[^\n]/g, '');
    });
    // Mermaid refuses a label with nothing in it.
    return kept || (isFirst && isLast ? ' ' : '');
  });
}
