// Mermaid draws a few tags in labels, such as <b>, <br>, <a> and <img>, and would show any other as text.
import type { Warnings } from '../../../base/warnings.js';

const words = (list: string): Set<string> => new Set(list.split(/\s+/));

const DRAWN = words('a b br del em i img ins s strike strong sub sup u');
const BLOCKS = words('blockquote br caption center dd div dl dt h1 h2 h3 h4 h5 h6 hr li ol p pre table tr ul');
const INLINE = words('abbr big cite code font kbd mark nobr q samp small span tbody td th thead tt var wbr');
const WRITTEN_AS = new Map([
  ['li', '• '],
  ['/td', ' '],
  ['/th', ' '],
]);

/** Their text is data, in which a tag means nothing. */
const LITERAL_TYPES = /^(json|yaml|railroad|eventmodeling)/;
/** Doubled brackets are a stereotype. */
const TAG = /(?<!<)<(\/?)([a-z][a-z\d-]{0,40})(\s+[\w:-]+\s*=[^<>]{0,2000}|\s*\/?)>/gi;
/** As in <App />, which is what the label says. */
const COMPONENT = /^[A-Z][a-z]/;
const COMMENT_OR_TAGS = new RegExp(`^[ \\t]*%%.*|(?:${TAG.source})(?:[ \\t]*${TAG.source})*`, 'gim');
const UNSEEN = /<(script|style)\b[^<>\n]*>[^<\n]*(?=<\/\1>)/gi;
/** A colon starts a label only if none is open. */
const LABEL_START = /(?:["'`[({|\n]|(?:^|\n)[^"[(:\n]*:)[ \t]*$/;
const LABEL_END = /^[ \t]*(?:["'`\])}|\r\n]|$)/;

/** The same lines without the other tags. A block becomes a line break, and a type such as List<Item> stays. */
export function withoutOtherTags(source: string, type: string, warnings: Warnings): string {
  if (LITERAL_TYPES.test(type)) return source;
  // The labels of a Git graph are plain text.
  const drawsTags = type !== 'gitGraph';
  const closed = new Set([...source.matchAll(TAG)].flatMap(([, slash, name]) => (slash ? [name] : [])));
  const text = source.replace(UNSEEN, '<$1>');
  return text.replace(COMMENT_OR_TAGS, (run: string, ...rest: unknown[]) => {
    if (!run.startsWith('<')) return run;
    const at = rest.at(-2) as number;
    const [before, after] = [text.slice(Math.max(0, at - 80), at), text.slice(at + run.length, at + run.length + 40)];
    const [isFirst, isLast] = [LABEL_START.test(before), LABEL_END.test(after)];
    let mayBreak = !isFirst && !isLast;
    const kept = run.replace(TAG, (tag, slash: string, written: string, attributes: string) => {
      const name = written.toLowerCase();
      const isHtml = BLOCKS.has(written) || (INLINE.has(written) && !/\w$/.test(before));
      const isMarkup = isHtml || closed.has(written) || (attributes.trim() && !COMPONENT.test(written));
      if (DRAWN.has(name) ? drawsTags : !isMarkup) return tag;
      warnings.add('ignored_tag', `The HTML tag <${name}> is not drawn, so its text has the style of the label.`);
      const lineBreak = mayBreak && BLOCKS.has(name) ? (drawsTags ? '<br>' : ' ') : '';
      if (lineBreak) mayBreak = false;
      return lineBreak + (WRITTEN_AS.get(slash + name) ?? '') + tag.replace(/[^\n]/g, '');
    });
    // Mermaid refuses a label with nothing in it.
    return kept || (isFirst && isLast ? ' ' : '');
  });
}
