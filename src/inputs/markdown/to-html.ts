// GitHub's Markdown, as a whole HTML document.
import MarkdownIt, { type Token } from 'markdown-it';
import emoji from 'markdown-it-emoji/lib/full.mjs';
import footnote from 'markdown-it-footnote';
import type { ThemeName } from '../../../schemas/query.js';
import type { Context } from '../../base/context.js';
import { quote } from '../../base/errors.js';
import { type Budget, overFixedLimit } from '../../base/limits.js';
import { PALETTES } from '../theme/palette.js';
import { escaped } from './escape.js';
import { renderFences } from './fences.js';
import { formulaSyntax, renderFormulas } from './formulas.js';
import { splitFrontMatter } from './front-matter.js';
import { githubSyntax, plainTextOf } from './github-syntax.js';
import { NO_VALUES } from './late-values.js';
import { styleSheetOf } from './style-sheet.js';

const BYTES_A_CHARACTER = 12;
/** A line or a sign makes up to three tokens. */
const BYTES_A_SIGN = 700;
const SIGNS = '\n|*_`[<>~:&\\@-$';
/** They take time as the square of their number. */
const MOST_FOOTNOTES = 5000;
const LANGUAGE_TAG = /^[a-z]{2,8}(-[a-z\d]{1,8})*$/i;
const RIGHT_TO_LEFT = /^(ar|ckb|dv|fa|he|ps|sd|ug|ur|yi)(-|$)/i;

const parser = new MarkdownIt({ html: true, linkify: true })
  .use(footnote)
  .use(emoji, { shortcuts: {} })
  .use(githubSyntax)
  .use(formulaSyntax);
parser.disable('footnote_inline');
// Raw HTML can name any address too, so it is for the HTML reader and the writers to judge them.
parser.validateLink = () => true;
// Nobody goes back from a footnote on paper.
parser.renderer.rules.footnote_anchor = () => '';
parser.renderer.rules.footnote_caption = (tokens, i) => `${(tokens[i].meta?.id as number) + 1}`;

function reserveTokens(text: string, budget: Budget): void {
  let signs = 0;
  for (let i = 0; i < text.length; i++) if (SIGNS.includes(text[i])) signs++;
  budget.reserve(text.length * BYTES_A_CHARACTER + signs * BYTES_A_SIGN, 'the Markdown');
}

/** A link's address is written out for each reference to it, so the HTML can be far longer than the text. */
function checkTokens(tokens: Token[], budget: Budget): void {
  let [elements, characters] = [0, 0];
  const count = ({ level, nesting, attrs, children }: Token): void => {
    budget.check('depth', level);
    if (nesting > 0) elements++;
    for (const [, value] of attrs ?? []) characters += `${value}`.length;
    children?.forEach(count);
  };
  tokens.forEach(count);
  budget.check('elements', elements);
  budget.check('bodyBytes', characters);
  budget.reserve(characters * BYTES_A_CHARACTER, 'the links of the Markdown');
}

function languageAttributes(fields: Map<string, string>, { warnings }: Context): string {
  const lang = fields.get('lang')?.replaceAll('_', '-');
  if (!lang) return '';
  if (LANGUAGE_TAG.test(lang)) return ` lang="${lang}"${RIGHT_TO_LEFT.test(lang) ? ' dir="rtl"' : ''}`;
  warnings.add('unused_option', `The front matter's lang, ${quote(lang)}, is not a language tag such as "en-GB".`);
  return '';
}

export async function markdownToHtml(text: string, options: { theme?: ThemeName }, context: Context): Promise<string> {
  const { budget, lateValues: values = NO_VALUES } = context;
  reserveTokens(text, budget);
  const { fields, body } = splitFrontMatter(text.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n'));
  for (const [name, value] of fields) fields.set(name, values.inText(value));
  const footnotes = body.match(/\[\^[^\]\s[]+\]:/g)?.length ?? 0;
  if (footnotes > MOST_FOOTNOTES) throw overFixedLimit('footnotes', footnotes, MOST_FOOTNOTES);
  const references = { values };
  // The parser drops what lies deeper than this, so it must go far enough for the limit to refuse it.
  const tokens = parser.set({ maxNesting: budget.limits.depth + 2 }).parse(body, references);
  checkTokens(tokens, budget);
  await renderFormulas(tokens, PALETTES[options.theme ?? 'light'].text, context);
  await renderFences(tokens, context);
  const content = values.inHtml(parser.renderer.render(tokens, parser.options, references));

  const headings = tokens.filter((_, i) => tokens[i - 1]?.type === 'heading_open');
  const given = fields.get('title');
  const title = given || (headings.length ? values.inText(plainTextOf(headings[0])) : '');
  return `<!doctype html>
<html${languageAttributes(fields, context)}>
<head>
<meta charset="utf-8">
${title && `<title>${escaped(title)}</title>\n`}<style>
${styleSheetOf(options.theme ?? 'light')}
</style>
</head>
<body>
${given && !/<h1[\s>]/i.test(content) ? `<h1>${escaped(given)}</h1>\n` : ''}${content}</body>
</html>
`;
}
