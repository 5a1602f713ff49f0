import type { FontStack } from './font-stack.js';

/** All that shaping needs of a style. Lengths are in ems of the text as a whole. */
export interface SpanStyle {
  stack: FontStack;
  size: number;
  letterSpacing: number;
  wordSpacing: number;
  lang?: string;
  features?: readonly string[];
  /** Set if the span is one object, such as an image, that takes this much of the line. */
  objectWidth?: number;
}

export const OBJECT = '\ufffc';

/** A string with a style for each character. */
export class StyledText<Style extends SpanStyle = SpanStyle> {
  /** Each of `spans` ends at an offset into the text. There is at least one. */
  constructor(
    readonly text: string,
    readonly spans: readonly { end: number; style: Style }[],
  ) {}

  static of<Style extends SpanStyle>(parts: readonly (readonly [string, Style])[]): StyledText<Style> {
    let text = '';
    const spans = parts.map(([words, style]) => {
      text += words;
      return { end: text.length, style };
    });
    return new StyledText(text, spans);
  }

  styleAt(offset: number): Style {
    return this.spans[this.indexAt(offset)].style;
  }

  slice(start: number, end: number): StyledText<Style> {
    const first = this.indexAt(start);
    const spans = this.spans.slice(first, Math.max(first, this.indexAt(end - 1)) + 1);
    return new StyledText(
      this.text.slice(start, end),
      spans.map(({ end: own, style }) => ({ end: Math.min(own, end) - start, style })),
    );
  }

  /** What is added takes the last style. */
  plus(ending: string): StyledText<Style> {
    const { style } = this.spans[this.spans.length - 1];
    const end = this.text.length + ending.length;
    return new StyledText(this.text + ending, [
      ...this.spans,
      { end, style: style.objectWidth === undefined ? style : { ...style, objectWidth: undefined } },
    ]);
  }

  private indexAt(offset: number): number {
    let [low, high] = [0, this.spans.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.spans[middle].end > offset) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}
