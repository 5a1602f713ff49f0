// Marks each word that lies within a tag with a style. The tags themselves stay.
import { quote } from '../../../base/errors.js';
import type { Warnings } from '../../../base/warnings.js';
import type { SpanStyle, SpanStyles } from './span-styles.js';
import { styleOfTag, within } from './tag-style.js';

export interface Tag {
  start: number;
  end: number;
  name: string;
  attributes: string;
  isClosing: boolean;
}

/** Their attributes are Mermaid's to read. */
const NOT_STYLED = ['a', 'img', 'br', 'hr'];
/** A formula or an icon is left whole. */
const WORD = /\$\$.*?\$\$|\bfa[a-z]?:fa-[\w-]+|(\S+)/gs;
const FARTHEST_TAG = 500;

/** Where the text of a tag that is never closed stops. */
function labelEnd(source: string, { start, end }: Tag): number {
  const before = source
    .slice(Math.max(0, start - 1000), start)
    .split('\n')
    .at(-1) as string;
  const isQuoted = before.split('"').length % 2 === 0;
  const length = source.slice(end, end + 2000).search(isQuoted ? /`?"/ : /["\])}|\n]|$/);
  return end + Math.max(0, length);
}

/** The offset at which the tag's text ends. */
function reachOf(source: string, tags: Tag[], index: number): number {
  const tag = tags[index];
  let depth = 0;
  for (let i = index + 1; i < Math.min(tags.length, index + FARTHEST_TAG); i++) {
    if (/"|--|\]\s*\n/.test(source.slice(tags[i - 1].end, tags[i].start).replace(/\w--\w/g, ''))) break;
    if (tags[i].name !== tag.name) continue;
    depth += tags[i].isClosing ? -1 : 1;
    if (depth < 0) return tags[i].start;
  }
  return labelEnd(source, tag);
}

export function withStyledWords(source: string, tags: Tag[], styles: SpanStyles, warnings: Warnings): string {
  let open: { style: SpanStyle; reach: number }[] = [];
  let [result, at, startsLine] = ['', 0, true];
  const copyUpTo = (end: number): void => {
    while (at < end) {
      open = open.filter(({ reach }) => reach > at);
      const { style, reach = end } = open.at(-1) ?? {};
      const text = source.slice(at, Math.min(end, reach));
      const mark = style && styles.markOf(style);
      if (style && !mark) warnings.add('ignored_tag', 'The labels have too many styles, so some are left out.');
      const strut = mark && startsLine && text.trim() && styles.strutFor(style);
      const marked = (whole: string, word?: string): string => (word ? mark + word : whole);
      result +=
        mark && text.trim()
          ? (strut ? mark + strut : '') + text.replace(WORD, marked).replace(/(?<=\S)\s*$/, `${styles.markOf({})}$&`)
          : text;
      if (strut) startsLine = false;
      at += text.length;
    }
  };
  for (const [i, tag] of tags.entries()) {
    copyUpTo(tag.start);
    result += source.slice(tag.start, tag.end);
    at = tag.end;
    if (tag.name === 'br') startsLine = true;
    if (tag.isClosing || NOT_STYLED.includes(tag.name)) continue;
    const style = styleOfTag(tag.name, tag.attributes, (name) =>
      warnings.add('ignored_tag', `${quote(name)} has no effect on the HTML tag <${tag.name}> in a label.`),
    );
    if (!Object.keys(style).length) continue;
    open = open.filter(({ reach }) => reach > at);
    open.push({ style: within(open.at(-1)?.style ?? {}, style), reach: reachOf(source, tags, i) });
    startsLine = true;
  }
  copyUpTo(source.length);
  return result;
}
