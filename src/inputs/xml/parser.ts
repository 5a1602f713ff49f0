import { SaxesParser } from 'saxes';

export type XmlParser = SaxesParser<{ xmlns: false; position: false }>;

/** What a reader does with each part of a document. Names keep their prefixes. */
export interface XmlHandler {
  open(name: string, attributes: Record<string, string>): void;
  close(): void;
  /** CDATA too. */
  text(text: string): void;
  /** Must throw. */
  fail(cause: string): void;
  /** Further causes that are passed over. */
  tolerates?: RegExp;
}

const HARMLESS_ERROR = /disallowed character\.|XML declaration must be at the start/;

/** Leaves namespaces to the handler, since the parser's own handling of them would double its time. */
export function xmlParser({ open, close, text, fail, tolerates }: XmlHandler): XmlParser {
  const parser: XmlParser = new SaxesParser({ xmlns: false, position: false });
  parser.on('opentag', ({ name, attributes }) => open(name, attributes));
  parser.on('closetag', close);
  parser.on('text', text);
  parser.on('cdata', text);
  parser.on('error', ({ message }) => {
    if (!HARMLESS_ERROR.test(message) && !tolerates?.test(message)) fail(message.slice(0, 200));
  });
  return parser;
}
