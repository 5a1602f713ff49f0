// Streams a model's XML through visitors. Entities are never expanded.
import { damagedModel } from '../../base/errors.js';
import { overFixedLimit } from '../../base/limits.js';
import { chunkDecoder } from './decode.js';
import { xmlParser } from './parser.js';

export type Attributes = Record<string, string | undefined>;

/** Reads the content of one element. */
export interface Visitor {
  /** `name` has no prefix. Returning nothing skips the child's content. */
  child?(name: string, attributes: Attributes, prefix: string): Visitor | undefined;
  text?(text: string): void;
  end?(): void;
  shortcut?: Shortcut;
  /** Quicker still, for the children from `at` that are only numbers: it reads them from the bytes. */
  readPlain?(bytes: Uint8Array, at: number): { end: number; lines: number };
  /** Whether a child of an unknown namespace may matter to the picture, and so gets a warning. */
  reportsForeign?: boolean;
}

/** The usual spelling of a child that comes by the million. A pattern reads it in a third of the parser's time. */
interface Shortcut {
  /** Sticky, and matching one whole element with the space before it. */
  pattern: RegExp;
  visit(match: RegExpExecArray): void;
}

export interface XmlSource {
  /** What messages call it. */
  subject: string;
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
  /** The most bytes from one element to the next, which the parser holds whole. */
  longestRun: number;
  /** Faults that the format's exporters make, and that change nothing. */
  tolerates: RegExp;
}

const TAG_END = 62;
const LONGEST_STRIDE = 2 ** 14;
/** A long chain of bones fits, and so does the stack. */
const MOST_DEPTH = 400;
/** Exporters paste users' names in unescaped. An ampersand at the end of a chunk may yet begin an entity. */
const BARE_AMPERSAND = /&(?![#\w]{0,16}(;|$))/g;

/** The only child of `document` is the root element. */
export async function readXml({ subject, chunks, longestRun, tolerates }: XmlSource, document: Visitor): Promise<void> {
  const open: (Visitor | undefined)[] = [document];
  let ending = false;
  let run = 0;
  let isBetweenTags = false;
  const parser = xmlParser({
    open(name, attributes) {
      if (open.length > MOST_DEPTH) throw overFixedLimit('levels of XML nesting', open.length, MOST_DEPTH);
      run = 0;
      isBetweenTags = true;
      const colon = name.indexOf(':');
      const prefix = colon < 0 ? '' : name.slice(0, colon);
      open.push(open[open.length - 1]?.child?.(name.slice(colon + 1), attributes, prefix));
    },
    close() {
      isBetweenTags = true;
      open.pop()?.end?.();
    },
    text: (text) => open[open.length - 1]?.text?.(text),
    fail(cause) {
      const problem = ending ? 'is truncated' : 'is not well-formed XML';
      throw damagedModel(`${subject} ${problem}, at line ${parser.line}: ${cause}`);
    },
    tolerates,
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
  for await (const chunk of chunks) {
    run += chunk.length;
    if (run > longestRun) throw overFixedLimit('bytes between two XML elements', run, longestRun);
    decode ??= chunkDecoder(chunk);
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
