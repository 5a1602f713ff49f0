// Gathers the text of a block's lines, with its white space collapsed and its case changed.

import { OBJECT } from '../../../text/styled-text.js';
import type { Box } from '../../boxes/box.js';
import { changedStyle, type Key, SLOTS, type Style } from '../../cascade/style.js';

/** A stretch of the text, or a place in it. */
export interface InlineItem {
  kind: 'text' | 'tab' | 'open' | 'close' | 'atomic' | 'float' | 'absolute' | 'break' | 'control';
  box: Box;
  /** The box's own, or the one that it has on a first line. */
  style: Style;
  /** The inline box that it is in, as its `open` item. */
  parent: InlineItem | undefined;
  start: number;
  end: number;
}

const FIRST_LINE_KEYS = (Object.keys(SLOTS) as Key[]).filter((key) =>
  /^(color|font|lineHeight|(letter|word)Spacing|text(Transform|Shadow|Fill))/.test(key),
);
/** What starts and ends each value of `unicode-bidi`, from left to right and from right to left. */
const CONTROLS = {
  embed: ['\u202a', '\u202b', '\u202c'],
  isolate: ['\u2066', '\u2067', '\u2069'],
  'bidi-override': ['\u202d', '\u202e', '\u202c'],
  'isolate-override': ['\u2068\u202d', '\u2068\u202e', '\u202c\u2069'],
  plaintext: ['\u2068', '\u2068', '\u2069'],
};

export const collapsesSpaces = ({ whiteSpaceCollapse }: Style): boolean =>
  whiteSpaceCollapse === 'collapse' || whiteSpaceCollapse === 'preserve-breaks';

/** `before` is the character that precedes the text. */
export function transformedText(text: string, { textTransform, lang }: Style, before = ''): string {
  if (textTransform === 'none') return text;
  // Only these languages have rules of their own. Any other must not depend on the machine's.
  const locale = /^(tr|az|lt|el)\b/i.exec(lang)?.[0] ?? 'en';
  if (textTransform !== 'capitalize')
    return textTransform === 'uppercase' ? text.toLocaleUpperCase(locale) : text.toLocaleLowerCase(locale);
  const capitalised = (before + text).replace(/(?<![\p{L}\p{N}\p{M}_]|\p{L}['’])\p{L}/gu, (letter, at: number) =>
    at < before.length ? letter : letter.toLocaleUpperCase(locale),
  );
  return capitalised.slice(before.length);
}

export class InlineText {
  readonly items: InlineItem[] = [];
  text = '';
  /** A space here would be collapsed away. */
  private followsSpace = true;
  private last = '';
  private parent: InlineItem | undefined;
  private readonly embedded: InlineItem[] = [];

  /** With `firstLine`, whatever the boxes inherit from the block comes from that style. */
  constructor(
    private readonly block: Box,
    private readonly firstLine?: Style,
  ) {
    const { style, parent, element } = block;
    const { unicodeBidi } = element || !parent ? style : parent.style;
    const root = this.itemOf('open', block);
    if (unicodeBidi.endsWith('override'))
      this.embed({ ...root, style: changedStyle(style, { unicodeBidi: 'bidi-override' }) });
    this.addChildren(block);
  }

  private styleOf({ style }: Box): Style {
    const { firstLine, block } = this;
    if (!firstLine) return style;
    const keys = FIRST_LINE_KEYS.filter((key) => style[key] === block.style[key]);
    return Object.assign(changedStyle(style, Object.fromEntries(keys.map((key) => [key, firstLine[key]]))), {
      decorated: firstLine.textDecorationLine.length ? [...style.decorated, firstLine] : style.decorated,
    });
  }

  private itemOf(kind: InlineItem['kind'], box: Box, text = ''): InlineItem {
    return {
      kind,
      box,
      style: this.styleOf(box),
      parent: this.parent,
      start: this.text.length,
      end: this.text.length + text.length,
    };
  }

  private add(kind: InlineItem['kind'], box: Box, text = ''): InlineItem {
    const item = this.itemOf(kind, box, text);
    this.items.push(item);
    this.text += text;
    if (text && kind !== 'control') this.last = text.slice(-1);
    return item;
  }

  private embed(item: InlineItem): void {
    const { unicodeBidi, direction } = item.style;
    if (unicodeBidi === 'normal') return;
    this.embedded.push(item);
    this.add('control', item.box, CONTROLS[unicodeBidi][Number(direction === 'rtl')]);
  }

  private addChildren({ children }: Box): void {
    for (const box of children) {
      if (box.kind === 'text') this.addText(box);
      else if (box.kind === 'break') this.addBreak(box);
      else if (!box.isInFlow) this.add(box.isAbsolute ? 'absolute' : 'float', box);
      else if (box.kind !== 'inline') {
        this.add('atomic', box, OBJECT);
        this.followsSpace = false;
      } else {
        const { unicodeBidi } = box.style;
        this.embed(this.itemOf('open', box));
        const open = this.add('open', box);
        this.parent = open;
        this.addChildren(box);
        this.add('close', box);
        this.parent = open.parent;
        if (unicodeBidi !== 'normal' && this.embedded.pop()) this.add('control', box, CONTROLS[unicodeBidi][2]);
      }
    }
  }

  /** A new paragraph starts, within the same embeddings. */
  private addBreak(box: Box): void {
    this.add('break', box, '\n');
    this.followsSpace = true;
    for (const item of this.embedded.splice(0)) this.embed(item);
  }

  private addText(box: Box): void {
    const style = this.styleOf(box);
    const collapses = collapsesSpaces(style);
    const typed = transformedText(box.text, style, this.last)
      .replace(/\r\n?|[\u2028\u2029]/g, '\n')
      .replace(/[^\P{Cc}\t\n]/gu, '');
    for (const [i, line] of (style.whiteSpaceCollapse === 'collapse' ? [typed] : typed.split('\n')).entries()) {
      if (i) this.addBreak(box);
      if (!collapses) {
        for (const part of line.split(/(\t)/)) if (part) this.add(part === '\t' ? 'tab' : 'text', box, part);
        this.followsSpace &&= !line;
        continue;
      }
      const spaced = line.replace(/[ \t\n]+/g, ' ');
      const text = this.followsSpace && spaced[0] === ' ' ? spaced.slice(1) : spaced;
      if (!text) continue;
      this.add('text', box, text);
      this.followsSpace = text.endsWith(' ');
    }
  }
}
