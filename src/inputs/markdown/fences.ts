// A fenced block is a picture if we can draw its language, and otherwise code.
import type { Token } from 'markdown-it';
import type { Context } from '../../base/context.js';
import { FENCE_LANGUAGES, LANGUAGES } from '../languages.js';
import { escaped } from './escape.js';

interface Fence {
  type: string;
  alt: string;
  completed?(source: string): string;
}

const PICTURES = new Map<string, Fence>([
  ...[...FENCE_LANGUAGES].map(([fence, name]): [string, Fence] => {
    const { mediaType, kind, completed } = LANGUAGES[name];
    return [fence, { type: mediaType, alt: kind === 'chart' ? 'Chart' : 'Diagram', completed }];
  }),
  ['svg', { type: 'image/svg+xml', alt: 'Picture' }],
  ['stl', { type: 'model/stl', alt: 'Model' }],
]);

/** GitHub draws these. */
const NOT_DRAWN = ['geojson', 'topojson'];

/** How Mermaid, Vega and SVG describe themselves. */
const OWN_TITLE =
  /(?:^|\n) {0,8}(?:accTitle|title):? +([^\n]{1,200})|"(?:description|title)": ?"([^"\\]{1,200})"|<title>([^<]{1,200})</;

/**
 * Some grammars take time as the square of a block's length, so that is what a document may spend: one block of 20,000
 * characters, or a hundred of 2,000.
 */
const MOST_SQUARED_CHARACTERS = 20_000 ** 2;

function pictureOf(source: string, caption: string, { type, alt, completed }: Fence): string {
  const given = /\b(?:alt|title)="([^"]*)"/.exec(caption)?.[1] ?? caption;
  const text = given || OWN_TITLE.exec(source)?.slice(1).join('') || alt;
  // Within HTML, SVG is often written without the namespace that a file needs.
  const isBareSvg = type === 'image/svg+xml' && !/\sxmlns\s*=/.test(source);
  const file = isBareSvg
    ? source.replace('<svg', '<svg xmlns="http://www.w3.org/2000/svg"')
    : (completed?.(source) ?? source);
  return `<figure class="drawn"><img src="data:${type};base64,${Buffer.from(file).toString('base64')}" alt="${escaped(text)}"></figure>\n`;
}

/** Turns each fence into HTML, in place. */
export async function renderFences(tokens: Token[], { warnings, lateValues }: Context): Promise<void> {
  let allowance = MOST_SQUARED_CHARACTERS;

  async function codeOf(code: string, language: string): Promise<string> {
    if (NOT_DRAWN.includes(language))
      warnings.add('unsupported_feature', `A ${language} block is shown as its source.`);
    const highlighter = language ? await import('./highlighter.js') : undefined;
    if (!highlighter?.canHighlight(language)) return escaped(code);
    if (code.length ** 2 > allowance) {
      warnings.add('unsupported_feature', 'There is too much code to highlight, so some of it has no colours.');
      return escaped(code);
    }
    allowance -= code.length ** 2;
    return highlighter.highlighted(code, language);
  }

  for (const token of tokens) {
    if (token.type !== 'fence') continue;
    const [, name, caption] = /^[{.]*([^\s,:{}]*)\S*\s*(.*)/s.exec(token.info.trim()) as string[];
    const language = name.toLowerCase();
    const picture = PICTURES.get(language);
    const source = lateValues?.inFence(token.content, language) ?? token.content;
    token.type = 'html_block';
    token.content = picture
      ? pictureOf(source, caption, picture)
      : `<pre><code${language && ` class="language-${escaped(language)}"`}>${await codeOf(source, language)}</code></pre>\n`;
  }
}
