import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { SaxesParser } from 'saxes';
import { afterAll } from 'vitest';
import { createContext } from '../../../src/base/context.js';
import { fillDocument } from '../../../src/jobs/templates/document.js';

export function liquid(source, values = {}, { kind = 'html', folder = undefined, limits = {} } = {}) {
  const context = createContext(limits);
  const name = `page.${kind}.liquid`;
  const { text, unused } = fillDocument({ name, kind, body: Buffer.from(source), folder }, [values], context);
  return { text, unused, context, warnings: context.warnings.list() };
}

/** A folder that lasts as long as the file's tests. A name may climb one level out of it. */
export function folderOf(files) {
  const top = mkdtempSync(join(tmpdir(), 'rasterd-templates-'));
  afterAll(() => rmSync(top, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(top, 'offered', name)), { recursive: true });
    writeFileSync(join(top, 'offered', name), content.constructor === Object ? JSON.stringify(content) : content);
  }
  return join(top, 'offered');
}

/** What an XML parser sees. */
export function parsed(xml) {
  const [parser, tags, texts] = [new SaxesParser({ fragment: true }), [], []];
  parser.on('opentag', ({ name, attributes }) => tags.push({ name, ...attributes }));
  parser.on('text', (text) => texts.push(text));
  parser.write(xml).close();
  return { tags, text: texts.join('') };
}

export const AWKWARD = [
  '<b>x</b>',
  '"><a b="',
  "' c='d",
  'a b=c',
  '&amp;',
  '--> ]]>',
  '\\',
  '{{ v }}',
  '*a* [b](c) `d` |',
  '; } * { x: y',
];
