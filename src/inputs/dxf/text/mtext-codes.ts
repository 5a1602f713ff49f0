// Reads the formatting codes of MTEXT into paragraphs of pieces.
import { unescaped } from '../../dxf-file/code-page.js';
import { indexedColor, trueColor } from '../../dxf-file/colors.js';
import { type Format, type Piece, withControls, withSymbols } from './format.js';
import type { Typesetter } from './typesetter.js';

/** A piece whose text stands over `lower`, with a bar or a slash between them or with nothing. */
export interface Part extends Piece {
  stacked?: { lower: string; separator: string };
}

/** Lengths are in the text's first height. */
export interface Margins {
  indent: number;
  left: number;
  right: number;
  /** l, c, r, j or d. Empty to follow the attachment point. */
  alignment: string;
  tabs: { at: number; share: number }[];
}

export interface MtextParagraph {
  parts: Part[];
  /** What is in force at its end. */
  format: Format;
  margins: Margins;
  startsColumn: boolean;
}

const NO_MARGINS: Margins = { indent: 0, left: 0, right: 0, alignment: '', tabs: [] };
const MOST_TABS = 64;
const TOKEN = /\\S((?:\\.|[^;\\])*);?|\\([fFHWQTACcp])([^;\\]*);?|\\(.)|[{}\n]|[^\\{}\n]+/gs;
const RULES = { l: 'isUnderlined', o: 'isOverlined', k: 'isStruck' } as const;

function marginsAfter(before: Margins, settings: string): Margins {
  const margins = { ...before };
  const [head, tabs] = settings.replace(/^x/, '').split(/(?:^|,)t/);
  for (const setting of head.split(',')) {
    const [letter, value] = [setting[0], setting.slice(1)];
    const side = ({ i: 'indent', l: 'left', r: 'right' } as const)[letter];
    if (side) margins[side] = Number.parseFloat(value) || 0;
    else if (letter === 'q') margins.alignment = /^[lcrjd]$/.test(value) ? value : '';
  }
  if (tabs !== undefined)
    margins.tabs = tabs
      .split(',', MOST_TABS)
      .map((tab) => ({
        at: Number.parseFloat(tab.replace(/^[cr]/, '')),
        share: tab[0] === 'r' ? 1 : tab[0] === 'c' ? 0.5 : 0,
      }))
      .filter(({ at }) => at > 0);
  return margins;
}

function formatAfter(format: Format, code: string, value: string, typesetter: Typesetter): Format {
  const number = Number.parseFloat(value.replace(',', '.'));
  if (code === 'f' || code === 'F') {
    const [name] = value.split(/[|,]/, 1);
    const file = code === 'F' && !name.includes('.') ? `${name}.shx` : name;
    return name ? { ...format, font: typesetter.font(file, value.includes('|b1'), value.includes('|i1')) } : format;
  }
  if (!Number.isFinite(number)) return format;
  if (code === 'C') return { ...format, color: number % 256 ? indexedColor(number) : undefined };
  if (code === 'c') {
    const [blue, green, red] = trueColor(number);
    return { ...format, color: [red, green, blue] };
  }
  if (code === 'Q') return { ...format, slant: number };
  if (code === 'A') return { ...format, alignment: Math.min(Math.max(number, 0), 2) };
  const measure = code === 'H' ? 'height' : code === 'W' ? 'widthFactor' : 'tracking';
  return number > 0 ? { ...format, [measure]: /x$/i.test(value) ? format[measure] * number : number } : format;
}

function stackOf(source: string, format: Format): Part {
  const [, upper, separator, lower] = /^((?:\\.|[^\\/#^])*)([/#^]?)(.*)$/s.exec(source) as string[];
  const plain = (text: string): string => withSymbols(text.replace(/\\(.)/gs, '$1')).replace(/\p{Cc}/gu, '');
  if (!separator) return { text: plain(upper), format };
  return {
    text: plain(upper),
    format,
    stacked: { lower: plain(separator === '^' ? lower.replace(/^ /, '') : lower), separator },
  };
}

export function paragraphsOf(source: string, first: Format, typesetter: Typesetter): MtextParagraph[] {
  const paragraphs: MtextParagraph[] = [];
  const outer: Format[] = [];
  let [format, margins, parts, startsColumn] = [first, NO_MARGINS, [] as Part[], false];
  const endParagraph = (endsColumn: boolean): void => {
    paragraphs.push({ parts, format, margins, startsColumn });
    [parts, startsColumn] = [[], endsColumn];
  };
  const write = (text: string): void => {
    const last = parts.at(-1);
    if (last?.format === format && !last.stacked) last.text += text;
    else parts.push({ text, format });
  };
  for (const [token, stack, code, value, escaped] of withControls(unescaped(source)).matchAll(TOKEN)) {
    const rule = RULES[escaped?.toLowerCase() as keyof typeof RULES];
    if (stack !== undefined) parts.push(stackOf(stack, format));
    else if (code === 'p') margins = marginsAfter(margins, value);
    else if (code) format = formatAfter(format, code, value, typesetter);
    else if (token === '\n' || /^[PXN]$/.test(escaped)) endParagraph(escaped === 'N');
    else if (rule) format = { ...format, [rule]: escaped < 'a' };
    else if (escaped)
      write(escaped === '~' ? '\u00a0' : '\\{};'.includes(escaped) ? escaped : token.replace(/\p{Cc}/u, ''));
    else if (token === '{') outer.push(format);
    else if (token === '}') format = outer.pop() ?? format;
    else write(withSymbols(token).replace(/%%[uok]|(?!\t)\p{Cc}/giu, ''));
  }
  endParagraph(false);
  return paragraphs;
}
