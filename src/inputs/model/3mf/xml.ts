import { isAscii } from 'node:buffer';
import { StringDecoder } from 'node:string_decoder';
import { SaxesParser } from 'saxes';
import { asBuffer } from '../../../base/encoding.js';
import { causeOf, damagedModel, quote } from '../../../base/errors.js';
import { overFixedLimit } from '../../../base/limits.js';
import type { PlainElements } from '../common/plain-text.js';
import type { UploadedFile } from '../upload/uploaded-file.js';

export type Attributes = Record<string, string | undefined>;

/** Reads the content of one element. */
export interface Visitor {
  /** `name` has no prefix. Returning nothing skips the child's content. */
  child?(name: string, attributes: Attributes, prefix: string): Visitor | undefined;
  text?(text: string): void;
  end?(): void;
  shortcut?: Shortcut;
  /** Quicker still, for the children from `at` that are only numbers: it reads them from the bytes. */
  readPlain?(bytes: Uint8Array, at: number): PlainElements;
  /** Whether a child of an unknown namespace may matter to the picture, and so gets a warning. */
  reportsForeign?: boolean;
}

/** The usual spelling of a child that comes by the million. A pattern reads it in a third of the parser's time. */
interface Shortcut {
  /** Sticky, and matching one whole element with the space before it. */
  pattern: RegExp;
  visit(match: RegExpExecArray): void;
}

const TAG_END = 62;
const LONGEST_STRIDE = 2 ** 14;
const MOST_DEPTH = 256;
/** The parser holds a tag or a text whole. This leaves room for a thumbnail pasted into metadata. */
const LONGEST_RUN = 2 ** 24;
/** Exporters paste users' names in unescaped. An ampersand at the end of a chunk may yet begin an entity. */
const BARE_AMPERSAND = /&(?![#\w]{0,16}(;|$))/g;
const HARMLESS_ERROR = /disallowed character\.|undefined entity|XML declaration must be at the start/;

/** Streams a document through `document`, whose only child is the root element. Entities are never expanded. */
export async function readXml(file: UploadedFile, document: Visitor): Promise<void> {
  // The parser's own namespace handling would double the time, and 3MF declares its prefixes on the root.
  const parser = new SaxesParser({ xmlns: false, position: false });
  const open: (Visitor | undefined)[] = [document];
  let ending = false;
  let run = 0;
  let isBetweenTags = false;
  parser.on('opentag', ({ name, attributes }) => {
    if (open.length > MOST_DEPTH) throw overFixedLimit('levels of XML nesting', open.length, MOST_DEPTH);
    run = 0;
    isBetweenTags = true;
    const colon = name.indexOf(':');
    const prefix = colon < 0 ? '' : name.slice(0, colon);
    open.push(open[open.length - 1]?.child?.(name.slice(colon + 1), attributes, prefix));
  });
  parser.on('closetag', () => {
    isBetweenTags = true;
    open.pop()?.end?.();
  });
  parser.on('text', (text) => open[open.length - 1]?.text?.(text));
  parser.on('error', (error) => {
    if (HARMLESS_ERROR.test(error.message)) return;
    const problem = ending ? 'is truncated' : 'is not well-formed XML';
    throw damagedModel(`The 3MF part ${quote(file.name)} ${problem}, at line ${parser.line}: ${causeOf(error)}`);
  });

  // The parser gets one `>` at a time: if that ends a tag, it is in no comment or value, and a shortcut is safe.
  const feed = (text: string): void => {
    for (let at = 0; at < text.length; ) {
      const shortcut = isBetweenTags ? open[open.length - 1]?.shortcut : undefined;
      const start = shortcut ? takeShortcut(shortcut, text, at) : at;
      if (start > at) {
        run = 0;
        parser.line += countLines(text.slice(at, start));
      }
      at = text.indexOf('>', start) + 1 || text.length;
      isBetweenTags = false;
      parser.write(text.slice(start, at));
    }
  };

  let decode: ((chunk: Uint8Array) => string) | undefined;
  for await (const chunk of file.chunks()) {
    run += chunk.length;
    if (run > LONGEST_RUN) throw overFixedLimit('bytes between two XML elements', run, LONGEST_RUN);
    decode ??= decoderFor(chunk);
    for (let at = 0, stride = 0; at < chunk.length; ) {
      const plain = isBetweenTags ? open[open.length - 1]?.readPlain?.(chunk, at) : undefined;
      if (plain && plain.end > at) {
        parser.line += plain.lines;
        [at, run, stride] = [plain.end, 0, 0];
        continue;
      }
      const end = chunk.indexOf(TAG_END, at + stride) + 1 || chunk.length;
      feed(decode(chunk.subarray(at, end)).replace(BARE_AMPERSAND, '&amp;'));
      // The longer nothing has been plain, the less often it is tried.
      [at, stride] = [end, Math.min(LONGEST_STRIDE, stride * 2 + 64)];
    }
  }
  ending = true;
  parser.close();
}

/** A visitor that hands each child called `wanted` to `visit`. */
export function eachChild(wanted: string, visit: (attributes: Attributes) => void): Visitor {
  return {
    child(name, attributes) {
      if (name === wanted) visit(attributes);
      return undefined;
    },
  };
}

/** Returns where the run of matching elements ends. */
function takeShortcut({ pattern, visit }: Shortcut, text: string, start: number): number {
  let end = start;
  pattern.lastIndex = start;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    end = pattern.lastIndex;
    visit(match);
  }
  return end;
}

function countLines(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

function decoderFor(head: Uint8Array): (chunk: Uint8Array) => string {
  const decoder = otherDecoderFor(head);
  if (decoder) return (chunk) => decoder.decode(chunk, { stream: true });
  const utf8 = new StringDecoder();
  return (chunk) => (isAscii(chunk) ? asBuffer(chunk).toString('latin1') : utf8.write(chunk));
}

/** Undefined for UTF-8, which is also the best guess at an unknown encoding. */
function otherDecoderFor(head: Uint8Array): TextDecoder | undefined {
  if (head[0] === 0xfe || head[0] === 0) return new TextDecoder('utf-16be');
  if (head[0] === 0xff || head[1] === 0) return new TextDecoder('utf-16le');
  const declaration = asBuffer(head).toString('latin1', 0, 100);
  const label = /^<\?xml[^>]*encoding=["'](?!utf)([\w-]+)["']/i.exec(declaration)?.[1];
  try {
    return label ? new TextDecoder(label) : undefined;
  } catch {
    return undefined;
  }
}
