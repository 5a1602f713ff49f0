import { malformed, quote, type RequestError } from '../../../base/errors.js';

export interface Token {
  /** A keyword in lower case, a punctuation mark, an edge operator, or one of `id`, `quoted`, `html` and `end`. */
  kind: string;
  text: string;
  start: number;
}

const KEYWORD = /^(strict|graph|digraph|subgraph|node|edge)$/i;
/** Editors and web pages leave no-break spaces and stray byte-order marks between words. */
const BLANK = /\s+|(?:\/\/|#).*/y;
const MARK = /->|--|[{}[\];,=:+]/y;
const WORD = /[A-Za-z_\x80-\x9f\xa1-\uffff][\w\x80-\x9f\xa1-\uffff]*|-?(?:\d+\.?\d*|\.\d+)/y;

export function lineAt(source: string, offset: number): number {
  let line = 1;
  for (let at = source.indexOf('\n'); at >= 0 && at < offset; at = source.indexOf('\n', at + 1)) line++;
  return line;
}

/** DOT's tokens, read one ahead. */
export class Tokens {
  next: Token;
  private at = 0;

  constructor(
    readonly source: string,
    private readonly onSplitNumber: (text: string, start: number) => void = () => {},
  ) {
    this.next = this.read();
  }

  take(): Token {
    const token = this.next;
    this.next = this.read();
    return token;
  }

  accept(kind: string): boolean {
    if (this.next.kind !== kind) return false;
    this.take();
    return true;
  }

  expect(kind: string, wanted = `"${kind}"`): void {
    if (!this.accept(kind)) throw this.unexpected(wanted);
  }

  unexpected(wanted: string): RequestError {
    const { kind, text, start } = this.next;
    const found = kind === 'end' ? 'the end of the text' : `${KEYWORD.test(kind) ? 'the keyword ' : ''}${quote(text)}`;
    return this.error(`expected ${wanted}, but found ${found}`, Math.min(start, this.source.trimEnd().length));
  }

  error(cause: string, offset = this.next.start): RequestError {
    return malformed(`DOT syntax error on line ${lineAt(this.source, offset)}: ${cause}.`);
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const text = pattern.exec(this.source)?.[0];
    if (text) this.at += text.length;
    return text;
  }

  private skipBlanks(): void {
    for (;;) {
      if (this.match(BLANK)) continue;
      if (!this.source.startsWith('/*', this.at)) return;
      const end = this.source.indexOf('*/', this.at + 2);
      if (end < 0) throw this.error('a comment starts here and is never closed', this.at);
      this.at = end + 2;
    }
  }

  private read(): Token {
    this.skipBlanks();
    const { source, at: start } = this;
    if (start >= source.length) return { kind: 'end', text: '', start };
    if (source[start] === '"') return { kind: 'quoted', text: this.quoted(), start };
    if (source[start] === '<') return { kind: 'html', text: this.html(), start };
    const mark = this.match(MARK);
    if (mark) return { kind: mark, text: mark, start };
    const text = this.match(WORD);
    if (!text) throw this.error(`${quote(source[start])} is not allowed outside double quotes`, start);
    if (/^[-.\d]/.test(text) && /[A-Za-z_.]/.test(source[this.at] ?? '')) this.onSplitNumber(text, start);
    return { kind: KEYWORD.test(text) ? text.toLowerCase() : 'id', text, start };
  }

  /** Only `\"` and a backslash that ends a line are DOT's own escapes. The rest are left for labels. */
  private quoted(): string {
    const { source, at: start } = this;
    let end = start + 1;
    while (end < source.length && source[end] !== '"') end += source[end] === '\\' ? 2 : 1;
    if (end >= source.length) throw this.error('a quoted string starts here and is never closed', start);
    this.at = end + 1;
    return source.slice(start + 1, end).replace(/\\(["\n\\])/g, (pair, next) => (next === '\\' ? pair : next.trim()));
  }

  private html(): string {
    const { source, at: start } = this;
    for (let end = start, depth = 0; end < source.length; end++) {
      if (source[end] === '<') depth++;
      else if (source[end] === '>' && --depth === 0) {
        this.at = end + 1;
        return source.slice(start + 1, end);
      }
    }
    throw this.error('an HTML-like string starts here and is never closed', start);
  }
}
