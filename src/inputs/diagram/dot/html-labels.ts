// HTML-like labels. Tables go to Graphviz as they are; text and the tags that style it become stand-ins.
import { malformed, quote } from '../../../base/errors.js';
import { type Font, printable } from '../stand-ins.js';
import { warnOfUndrawn } from './attributes.js';
import { decodeEntities } from './entities.js';
import { isBlank, type Line, type RunStyle, textBlock } from './html-text.js';
import { fontSizeOf, type Lettering, withNames } from './lettering.js';
import { portKey } from './ports.js';
import { imageName, linkOf } from './references.js';

const PIECE = /<!--.*?-->|<[^<>]*>|[^<]+|</gs;
const TAG = /^<(\/?)(\w+)(.*?)(\/?)>$/s;
const ATTRIBUTE = /\s+([\w-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/gy;
const TABLE_TAGS = new Set(['TABLE', 'TR', 'TD', 'HR', 'VR']);
const FONT_TAGS: Record<string, Partial<Font>> = {
  B: { fontWeight: 'bold' },
  I: { fontStyle: 'italic' },
  U: { textDecoration: 'underline' },
  O: { textDecoration: 'overline' },
  S: { textDecoration: 'line-through' },
};
const SCRIPT_SIZE = 0.75;
/** In ems, downwards. */
const SCRIPT_SHIFTS: Record<string, number> = { SUB: 0.15, SUP: -0.3 };

class HtmlReader {
  private result = '';
  private lastMarkup = '';
  private lines: Line[] = [{ runs: [] }];
  private readonly open: { tag: string; style: RunStyle }[] = [];

  constructor(private readonly lettering: Lettering) {}

  read(html: string, isRecord: boolean): string {
    for (const [piece] of html.matchAll(PIECE)) {
      if (piece.startsWith('<!--') && piece.endsWith('-->')) continue;
      if (piece[0] === '<') this.tag(piece);
      else if (!isRecord || this.open.length) this.text(piece);
      else {
        for (const [i, part] of piece.split(/([{|}])/).entries()) {
          if (i % 2) this.emit(part);
          else this.text(part);
        }
      }
    }
    if (this.open.length) throw this.fault(`never closes <${this.open.at(-1)?.tag}>`);
    this.emit('');
    return this.result;
  }

  private get style(): RunStyle {
    const { font } = this.lettering;
    return this.open.at(-1)?.style ?? { font, lineSize: font.fontSize, shift: 0 };
  }

  private fault(cause: string): Error {
    return malformed(`The HTML-like label of ${this.lettering.description} ${cause}.`);
  }

  /** Ends the text so far, and adds markup after it. */
  private emit(markup: string): void {
    // Spaces between the tags of a table are only indentation, unless they are all that a cell holds.
    const fillsCell = markup === '</TD>' && this.lastMarkup.startsWith('<TD');
    if (fillsCell || !isBlank(this.lines)) this.result += textBlock(this.lines, this.lettering.standIns);
    this.result += markup;
    this.lastMarkup = markup;
    this.lines = [{ runs: [] }];
  }

  private text(raw: string): void {
    const { lettering } = this;
    const text = printable(decodeEntities(withNames(raw.replace(/[\t\n]/g, ''), lettering), lettering.entities));
    if (text) this.lines[this.lines.length - 1].runs.push({ ...this.style, text: text.replaceAll('\\\\', '\\') });
  }

  private attributesOf(tag: string, source: string): Map<string, string> {
    if (source.replace(ATTRIBUTE, '').trim()) throw this.fault(`needs name="value" in <${tag}>, not ${quote(source)}`);
    const { warnings } = this.lettering.standIns.fonts.context;
    const attributes = new Map<string, string>();
    for (const [, typed, double, single] of source.matchAll(ATTRIBUTE)) {
      const [name, value] = [typed.toUpperCase(), double ?? single];
      if (/^(TITLE|TOOLTIP|TARGET)$/.test(name)) warnOfUndrawn(name, warnings);
      else if (name === 'PORT') attributes.set(name, portKey(decodeEntities(value, this.lettering.entities)));
      else attributes.set(name, value.replaceAll('"', '&quot;').replaceAll('\0', ''));
    }
    return attributes;
  }

  private tag(piece: string): void {
    const [, closes, typed, source, isEmpty] = TAG.exec(piece) ?? [];
    if (!typed) throw this.fault(`has ${quote(piece)}, which is not a tag. Write &lt; and &gt; for the characters`);
    const tag = typed.toUpperCase().replace(/^TH$/, 'TR');
    if (!closes) this.start(tag, this.attributesOf(tag, source));
    if (!closes && !isEmpty) return;
    const expected = this.open.pop()?.tag;
    if (expected !== tag) throw this.fault(`has </${tag}> ${expected ? `before </${expected}>` : `with no <${tag}>`}`);
    if (tag === 'HR' || tag === 'VR' || !TABLE_TAGS.has(tag)) return;
    this.emit(`</${tag}>`);
  }

  private start(tag: string, attributes: Map<string, string>): void {
    const href = linkOf(attributes.get('HREF') ?? '', this.lettering) ?? this.style.href;
    if (TABLE_TAGS.has(tag)) {
      attributes.delete('HREF');
      const list = [...attributes].map(([name, value]) => ` ${name}="${value}"`).join('');
      this.emit(`<${tag}${list}${tag === 'HR' || tag === 'VR' ? '/' : ''}>`);
    } else if (tag === 'BR') {
      this.lines[this.lines.length - 1].ending = { align: attributes.get('ALIGN'), style: this.style };
      this.lines.push({ runs: [] });
    } else if (tag === 'IMG') this.image(attributes);
    const style = TABLE_TAGS.has(tag) || tag === 'BR' || tag === 'IMG' ? this.style : this.styled(tag, attributes);
    this.lettering.standIns.fonts.context.budget.check('depth', this.open.push({ tag, style: { ...style, href } }));
  }

  private image(attributes: Map<string, string>): void {
    const { lettering, style } = this;
    const [src, scale] = [attributes.get('SRC') ?? '', attributes.get('SCALE') ?? lettering.imageScale];
    const name = imageName('<IMG> SRC', { src, scale, href: style.href }, lettering);
    if (name) this.emit(`<IMG SRC="${name}" SCALE="both"/>`);
  }

  private styled(tag: string, attributes: Map<string, string>): RunStyle {
    const { style } = this;
    const { font } = style;
    if (tag in FONT_TAGS) return { ...style, font: { ...font, ...FONT_TAGS[tag] } };
    if (tag in SCRIPT_SHIFTS) {
      const shift = style.shift + SCRIPT_SHIFTS[tag] * font.fontSize;
      return { ...style, shift, font: { ...font, fontSize: font.fontSize * SCRIPT_SIZE } };
    }
    if (tag !== 'FONT') throw this.fault(`has <${tag}>, which Graphviz does not know`);
    const { fontNames, standIns } = this.lettering;
    for (const name of attributes.keys()) {
      if (!/^(FACE|COLOR|POINT-SIZE)$/.test(name))
        standIns.fonts.context.warnings.add('ignored_attribute', `${quote(name)} is not an attribute of <FONT>.`);
    }
    const name = attributes.get('FACE');
    const face = name ? fontNames.faceOf(name) : font;
    const fontSize = fontSizeOf(attributes.get('POINT-SIZE') ?? '', font.fontSize);
    const within = (wanted: string): boolean => this.open.some((outer) => outer.tag === wanted);
    return {
      font: { ...font, ...face, ...(within('B') && FONT_TAGS.B), ...(within('I') && FONT_TAGS.I), fontSize },
      lineSize: attributes.has('POINT-SIZE') ? fontSize : style.lineSize,
      shift: style.shift,
      color: attributes.get('COLOR') ?? style.color,
    };
  }
}

/** In a record, braces and bars outside any tag still divide the fields. */
export const htmlLabel = (html: string, isRecord: boolean, lettering: Lettering): string =>
  new HtmlReader(lettering).read(html, isRecord);
