// What GitHub adds to the Markdown that markdown-it reads.
import type { MarkdownIt, StateCore, StateInline, Token } from 'markdown-it';
import { type LateValues, NO_VALUES } from './late-values.js';

const TASK = /^\[([ xX])\](?=[ \t\n])/;
const ALERT = /^\[!(note|tip|important|warning|caution)\][ \t]*(?:\n|$)/i;
const TILDE = 0x7e;

function markup(state: StateCore, type: 'html_inline' | 'html_block', content: string): Token {
  return Object.assign(new state.Token(type, '', 0), { content });
}

/** It runs before the inline text is parsed, where an escaped bracket can still be told from a plain one. */
function markTasksAndAlerts(state: StateCore): void {
  const { tokens } = state;
  const emptied = new Set<Token>();
  state.tokens = tokens.flatMap((token, i) => {
    const [paragraph, inline, end] = tokens.slice(i + 1, i + 4);
    if (emptied.has(token)) return [];
    if (paragraph?.type !== 'paragraph_open') return [token];
    const task = token.type === 'list_item_open' && TASK.exec(inline.content);
    if (task) {
      token.attrSet('class', 'task');
      inline.content = inline.content.slice(task[0].length).trimStart();
      inline.children = [markup(state, 'html_inline', `<input type="checkbox"${task[1] === ' ' ? '' : ' checked'}>`)];
    }
    const alert = token.type === 'blockquote_open' && ALERT.exec(inline.content);
    if (!alert) return [token];
    const kind = alert[1].toLowerCase();
    token.attrSet('class', `alert ${kind}`);
    inline.content = inline.content.slice(alert[0].length);
    if (!inline.content) for (const part of [paragraph, inline, end]) emptied.add(part);
    return [
      token,
      markup(state, 'html_block', `<p class="alert-title">${kind[0].toUpperCase()}${kind.slice(1)}</p>\n`),
    ];
  });
}

export function plainTextOf({ children }: Token): string {
  const texts = children?.map(({ type, content }) =>
    /^(text|code_inline|emoji)$/.test(type) ? content : type.endsWith('break') ? ' ' : '',
  );
  return texts?.join('') ?? '';
}

/** As GitHub makes them, so that a table of contents that was written there still leads to its headings. */
function addHeadingIds({ tokens, env }: StateCore): void {
  const { inText } = (env.values ?? NO_VALUES) as LateValues;
  const repeats = new Map<string, number>();
  for (const [i, token] of tokens.entries()) {
    if (token.type !== 'heading_open') continue;
    const slug = inText(plainTextOf(tokens[i + 1]))
      .toLowerCase()
      .replace(/[^\p{L}\p{M}\p{N}_ -]|\ufe0f/gu, '')
      .replaceAll(' ', '-');
    let id = slug;
    while (repeats.has(id)) {
      const count = (repeats.get(slug) as number) + 1;
      repeats.set(slug, count);
      id = `${slug}-${count}`;
    }
    repeats.set(id, 0);
    if (id) token.attrSet('id', id);
  }
}

/** One tilde strikes through as two do. markdown-it's own rule for two then pairs it up. */
function singleTilde(state: StateInline, isSilent: boolean): boolean {
  const { src, pos } = state;
  if (isSilent || src[pos] !== '~' || src[pos + 1] === '~' || src[pos - 1] === '~') return false;
  const { can_open: open, can_close: close } = state.scanDelims(pos, true);
  state.push('text', '', 0).content = '~';
  state.delimiters.push({ marker: TILDE, length: 0, token: state.tokens.length - 1, end: -1, open, close });
  state.pos++;
  return true;
}

export function githubSyntax(parser: MarkdownIt): void {
  parser.core.ruler.before('inline', 'tasks_and_alerts', markTasksAndAlerts);
  parser.core.ruler.push('heading_ids', addHeadingIds);
  parser.inline.ruler.before('strikethrough', 'single_tilde', singleTilde);
  // Of the addresses with no scheme, only these are links: README.md is not one.
  parser.linkify.add('//', null).add('www.', {
    validate: (text, start, linkify) =>
      Math.max(0, linkify.testSchemaAt(`//${text.slice(start, start + 2000)}`, 'http:', 0) - 2),
    normalize(match) {
      match.url = `http://${match.url}`;
    },
  });
}
