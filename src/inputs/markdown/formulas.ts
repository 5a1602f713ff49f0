// TeX between dollar signs and in math fences, as GitHub reads it. Each formula becomes an SVG image.
import type { MarkdownIt, StateBlock, StateInline, Token } from 'markdown-it';
import type { Context } from '../../base/context.js';
import type { Formula, Typesetter } from '../math/tex.js';
import { escaped } from './escape.js';

/** A single sign must hug its formula and stand clear of words, so that "$5 or $6" stays text. */
const INLINE =
  /\$`([^`]{1,2000})`\$|\$\$((?:[^$\\]|\\.){1,4000})\$\$|\$(?!\s)((?:[^$`\\]|\\.){1,2000})(?<!\s)\$(?![\p{L}\p{N}])/suy;
const MOST_BLOCK_LINES = 200;

function inlineFormula(state: StateInline, isSilent: boolean): boolean {
  if (state.src[state.pos] !== '$' || /[\w$]/.test(state.src[state.pos - 1] ?? '')) return false;
  INLINE.lastIndex = state.pos;
  const [whole, quoted, displayed, plain] = INLINE.exec(state.src) ?? [];
  if (!whole || state.pos + whole.length > state.posMax) return false;
  if (!isSilent)
    Object.assign(state.push('formula', '', 0), {
      content: quoted ?? displayed ?? plain,
      markup: displayed ? '$$' : '$',
    });
  state.pos += whole.length;
  return true;
}

/** Its lines could otherwise be taken for a list or a heading. */
function blockFormula(state: StateBlock, first: number, end: number, isSilent: boolean): boolean {
  const lineAt = (line: number): string => state.src.slice(state.bMarks[line] + state.tShift[line], state.eMarks[line]);
  if (
    state.sCount[first] - state.blkIndent >= 4 ||
    !state.src.startsWith('$$', state.bMarks[first] + state.tShift[first])
  )
    return false;
  const lines: string[] = [];
  for (let at = first; at < Math.min(end, first + MOST_BLOCK_LINES) && !state.isEmpty(at); at++) {
    const [text, after] = lineAt(at)
      .slice(at === first ? 2 : 0)
      .split(/\$\$(.*)/);
    lines.push(text);
    if (after === undefined) continue;
    if (after.trim()) return false;
    if (isSilent) return true;
    Object.assign(state.push('fence', 'code', 0), { content: lines.join('\n'), info: 'math' });
    state.line = at + 1;
    return true;
  }
  return false;
}

export function formulaSyntax(parser: MarkdownIt): void {
  parser.inline.ruler.before('escape', 'formula', inlineFormula);
  parser.block.ruler.before('fence', 'formula', blockFormula, { alt: ['paragraph', 'blockquote', 'list'] });
}

function imageOf({ markup, viewBox, width, height, depth }: Formula, tex: string, color: string): string {
  const size = `width="${+(width * 16).toFixed(3)}" height="${+(height * 16).toFixed(3)}"`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="${viewBox}" fill="${color}" color="${color}">${markup}</svg>`;
  const [wide, high, raised] = [width, height, -depth].map((ems) => `${+ems.toFixed(3)}em`);
  const style = `width: ${wide}; height: ${high}; vertical-align: ${raised}`;
  return `<img src="data:image/svg+xml;base64,${Buffer.from(svg).toString('base64')}" alt="${escaped(tex.trim())}" style="${style}">`;
}

const isBlock = ({ type, info }: Token): boolean => type === 'fence' && /^math\b/i.test(info.trim());

/** Turns each formula into HTML, in place. One that has an error becomes code. */
export async function renderFormulas(tokens: Token[], color: string, context: Context): Promise<void> {
  let typesetter: Typesetter | undefined;
  for (const token of tokens.flatMap((outer) => [outer, ...(outer.children ?? [])])) {
    const isFence = isBlock(token);
    if (!isFence && token.type !== 'formula') continue;
    typesetter ??= new (await import('../math/tex.js')).Typesetter(context);
    const tex = context.lateValues?.inFence(token.content, 'math') ?? token.content;
    context.budget.spend('textLength', tex.length);
    const formula = typesetter.typeset(tex, isFence || token.markup === '$$');
    // One that only defines macros has no size.
    const html = !formula ? `<code>${escaped(tex)}</code>` : formula.width ? imageOf(formula, tex, color) : '';
    token.type = isFence ? 'html_block' : 'html_inline';
    token.content = !isFence ? html : formula ? `<p class="formula">${html}</p>\n` : `<pre>${html}</pre>\n`;
  }
}
