// Reads style sheets, with css-tree. It is loaded only for a file that has one.
import { createRequire } from 'node:module';
import type * as CssTree from 'css-tree';
import { cached } from '../../../base/cached.js';
import type { Context } from '../../../base/context.js';
import { type Declaration, parseDeclarations } from '../../css/declarations.js';
import { warnOfReference } from '../left-out.js';
import type { XmlElement } from '../xml/element.js';
import { type Medium, mediaHold } from './media.js';
import { keyOf, keysOf, matcherFor, specificityOf } from './selectors.js';

// The parser alone, without the tables of every property's grammar.
const parse: typeof CssTree.parse = createRequire(import.meta.url)('css-tree/parser');

interface Rule {
  selector: string;
  specificity: number;
  order: number;
  declarations: Declaration[];
}

export interface Sheets {
  /** For each element, the declarations of its rules, weakest first. */
  matched: Map<XmlElement, Declaration[]>;
  fontFaces: Declaration[][];
}

const BYTES_A_CHARACTER = 100;

export function readSheets(
  sheets: { text: string; media?: string }[],
  elements: XmlElement[],
  medium: Medium,
  context: Context,
): Sheets {
  const rules = new Map<string, Rule[]>();
  const fontFaces: Declaration[][] = [];
  let order = 0;
  for (const { text, media = '' } of sheets) {
    const source = ({ loc }: CssTree.CssNode): string => text.slice(loc?.start.offset, loc?.end.offset);
    const declarationsIn = ({ children }: CssTree.Block): Declaration[] =>
      [...children].flatMap((child) => (child.type === 'Declaration' ? parseDeclarations(source(child)) : []));
    const visit = (node: CssTree.CssNode, depth: number): void => {
      context.budget.check('depth', depth);
      if (node.type === 'Rule' && node.prelude.type === 'SelectorList') {
        const declarations = declarationsIn(node.block);
        for (const selector of node.prelude.children) {
          const rule = {
            selector: source(selector),
            specificity: specificityOf(selector),
            order: order++,
            declarations,
          };
          cached(rules, keyOf(selector as CssTree.Selector), () => []).push(rule);
        }
      } else if (node.type === 'Atrule') {
        const [name, condition] = [node.name.toLowerCase(), node.prelude ? source(node.prelude) : ''];
        const applies =
          name === 'media'
            ? mediaHold(condition, medium)
            : /^(supports|layer)$/.test(name) && !/^not\b/.test(condition);
        if (name === 'import') warnOfReference(context);
        else if (name === 'font-face' && node.block) fontFaces.push(declarationsIn(node.block));
        else if (applies) for (const child of node.block?.children ?? []) visit(child, depth + 1);
      }
    };
    if (!mediaHold(media, medium)) continue;
    context.budget.reserve(text.replace(/base64,[^"')]+/g, '').length * BYTES_A_CHARACTER, 'style sheets');
    const sheet = parse(text, { positions: true, parseValue: false, parseAtrulePrelude: false }) as CssTree.StyleSheet;
    for (const node of sheet.children) visit(node, 0);
  }
  const matchers = new Map<string, ReturnType<typeof matcherFor>>();
  const matched = new Map<XmlElement, Declaration[]>();
  for (const element of elements) {
    const found = [...keysOf(element)]
      .flatMap((key) => rules.get(key) ?? [])
      .filter(({ selector }) => cached(matchers, selector, () => matcherFor(selector))?.(element))
      .sort((a, b) => a.specificity - b.specificity || a.order - b.order);
    if (found.length)
      matched.set(
        element,
        found.flatMap(({ declarations }) => declarations),
      );
  }
  return { matched, fontFaces };
}
