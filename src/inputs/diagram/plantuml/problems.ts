// PlantUML draws its errors, and leaves out in silence what its build for browsers cannot do. Here both get words.
import { causeOf, malformed, quote, RequestError, unsupportedFormat } from '../../../base/errors.js';
import type { Warnings } from '../../../base/warnings.js';
import type { Block } from './blocks.js';
import type { SvgNode } from './document.js';
import type { Includes } from './includes.js';

const PLACE = /^\[From (.*) \(line (\d+)\) \]$/;
const ERROR_GREEN = '#33FF02';
const NOT_DRAWN: [RegExp, string][] = [
  [/<(math|latex)>/, 'A formula in <math> or <latex> is left out.'],
  [/\[\[\s*"?(https?|mailto):/, 'A link is drawn as its text, and cannot be followed.'],
  [/^\s*newpage\b/, 'All the pages are drawn as one.'],
  [/^\s*!pragma\s+layout\s+elk\b/, 'Graphviz lays the diagram out in place of ELK.'],
];
/** The engine's marks for an image or an emoji that it lacks. */
const MISSING = /^(\[img TBD\d+\]|\(Cannot decode: .*|¿[\w+-]+\?)$/;

export const textsOf = (root: SvgNode): SvgNode[] =>
  [...root.descendants()].filter(({ tagName }) => tagName === 'text');

const unknownType = ({ type }: Block): RequestError =>
  unsupportedFormat(`PlantUML diagrams that start with ${quote(`@start${type}`)} are not drawn.`);

export function refusalOf(error: unknown, block: Block): RequestError {
  if (error instanceof RequestError) return error;
  const cause = causeOf(error).replace(/^java\.[\w.]+: /, '');
  if (cause === 'Unsupported diagram type') return unknownType(block);
  const reason = /^TEA\d+$/.test(cause)
    ? 'it needs something that only the build for Java has, such as <qrcode>'
    : cause;
  return new RequestError(422, 'layout_failed', `PlantUML could not draw the diagram: ${reason}.`);
}

function dataFault({ type, lines, linesBefore }: Block): RequestError {
  let line = 1;
  try {
    // Directives and styles may come before the data.
    const start = Math.max(
      0,
      lines.findIndex((text) => /^\s*[[{]/.test(text)),
    );
    line += start;
    if (type === 'json') JSON.parse(lines.slice(start).join('\n'));
  } catch (error) {
    const offset = Number(/position (\d+)/.exec(causeOf(error))?.[1] ?? 0);
    line +=
      lines
        .slice(line - 1)
        .join('\n')
        .slice(0, offset)
        .split('\n').length - 1;
  }
  const place = type === 'json' ? `on line ${linesBefore + line}` : `from line ${linesBefore + 1} on`;
  return malformed(`The PlantUML has an error ${place}: the data is not ${type.toUpperCase()}.`);
}

/** Throws if the picture is one of an error. */
export function checkPicture(root: SvgNode, block: Block, includes: Includes): void {
  const nodes = textsOf(root);
  const texts = nodes.map(({ textContent }) => textContent.trim());
  const [first = ''] = texts;
  const at = texts.findIndex((text) => PLACE.test(text));
  if (at >= 0 && nodes[0].attributes.fill === ERROR_GREEN && first.startsWith('PlantUML version')) {
    const [, source, line] = PLACE.exec(texts[at]) as string[];
    const message = (texts.at(-1) as string).replace('Syntax Error?', 'Syntax error').replace('(Assumed', '(assumed');
    const statement = texts.at(-2) ? `, in ${quote(texts.at(-2) as string)}` : '';
    throw malformed(
      `The PlantUML has an error on ${includes.placeOf(source, +line)}${statement}: ${message.slice(0, 200)}.`,
    );
  }
  // A label may say the same.
  if (block.lines.some((line) => line.includes(first.slice(0, 20)))) return;
  if (first.startsWith('Diagram not supported by this release')) throw unknownType(block);
  if (first.startsWith('Your data does not sound like')) throw dataFault(block);
  if (first.startsWith('An error has occurred') || texts.some((text) => /^PlantUML \(.*\) has crashed/.test(text)))
    throw refusalOf(new Error(first.replace(/^An error has occurred[ :!]*/, '') || 'it crashed'), block);
}

export function warnOfOmissions(root: SvgNode, { lines, linesBefore }: Block, warnings: Warnings): void {
  for (const [pattern, message] of NOT_DRAWN) {
    const at = lines.findIndex((line) => pattern.test(line) && !/^\s*'/.test(line));
    if (at >= 0) warnings.add('plantuml', `Line ${linesBefore + at + 1}: ${message}`);
  }
  for (const node of textsOf(root)) {
    const isEmoji = node.textContent[0] === '¿';
    if (!MISSING.test(node.textContent) || (isEmoji && node.attributes.fill !== '#FF0000')) continue;
    if (isEmoji) warnings.add('plantuml', `There is no emoji ${quote(node.textContent.slice(1, -1))}.`);
    else warnings.add('unreadable_image', 'An image is left out. It must be a PNG, as a data URI or a file.');
    node.textContent = '';
  }
}
