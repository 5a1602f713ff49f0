import { SaxesParser } from 'saxes';
import type { Context } from '../../base/context.js';
import { malformed } from '../../base/errors.js';
import { type Element, textIn } from '../../css/element.js';
import { expandEntities } from '../svg/xml/entities.js';
import { addElement, BYTES_A_CHARACTER, levelsOf, type Markup, spaceOfUri } from './markup.js';
import { parseHtml } from './parse-html.js';

const IN_PLACE = /^(html body|table t(r|body|head|foot)|t(body|head|foot) tr|tr t[dh])$/;
const MOST_ENTITIES = 3000;

/** Unlike HTML, XML can put the parts of a table in each other without end, so they count less only in their places. */
const levelsWithin = (name: string, parent: Element | undefined): number =>
  !parent || IN_PLACE.test(`${parent.name} ${name}`) ? levelsOf(name) : 1;

export function parseXhtml(source: string, context: Context): Markup {
  const { budget } = context;
  budget.reserve(source.length * BYTES_A_CHARACTER, 'the page');
  const text = expandEntities(source.trimStart(), context);
  const parser = new SaxesParser({ xmlns: true });
  // HTML's entities stand for those of the DTD, which is never fetched.
  for (const entity of [...new Set(text.match(/&[a-z][a-z\d]{1,31};/gi))].slice(0, MOST_ENTITIES)) {
    const meaning = textIn(budget.refunding(['elements'], () => parseHtml(`<p>${entity}`, budget)).root);
    if ([...meaning].length <= 2) parser.ENTITIES[entity.slice(1, -1)] = meaning;
  }
  let [root, parent]: (Element | undefined)[] = [];
  let depth = 0;
  parser.on('opentag', ({ local, uri, attributes: given }) => {
    depth += levelsWithin(local, parent);
    budget.check('depth', Math.floor(depth));
    const attributes: Element['attributes'] = Object.create(null);
    for (const { name, value } of Object.values(given)) attributes[name] = value;
    if (attributes['xlink:href']) attributes.href ??= attributes['xlink:href'];
    parent = addElement(local, spaceOfUri(uri), attributes, parent, budget);
    root ??= parent;
  });
  parser.on('closetag', ({ local }) => {
    parent = parent?.parent;
    depth -= levelsWithin(local, parent);
  });
  const addText = (words: string): void => void parent?.children.push(words);
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('error', ({ message }) => {
    throw malformed(
      `The XHTML is not well-formed XML, at ${message.slice(0, 200)} Send it as text/html to have it mended.`,
    );
  });
  parser.write(text).close();
  return { root: root as Element, quirks: 'none' };
}
