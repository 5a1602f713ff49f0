// DOT names fonts as PostScript does ("Helvetica-BoldOblique"), as Pango does ("Arial Bold 12"), or with a CSS list.
import { quote } from '../../../base/errors.js';
import type { FontBook } from '../../../text/font-book.js';
import type { Font } from '../stand-ins.js';

type Face = Omit<Font, 'fontSize'>;

/** A size is passed over: as in Graphviz, `fontsize` decides. */
const STYLE_SUFFIX =
  /[-: ]*(bold|demi|semibold|italic|oblique|roman|regular|medium|book|light|normal|MT|PS|(?<![^ ])[\d.]+(px)?)$/i;
const LONGEST_NAME = 200;

function faceNamed(name: string, fonts: FontBook): Face {
  let fontFamily = name.trim();
  while (STYLE_SUFFIX.test(fontFamily) && !fonts.has(fontFamily)) fontFamily = fontFamily.replace(STYLE_SUFFIX, '');
  const style = name.trim().slice(fontFamily.length);
  return {
    fontFamily,
    fontWeight: /bold|demi/i.test(style) ? 'bold' : 'normal',
    fontStyle: /italic|oblique/i.test(style) ? 'italic' : 'normal',
  };
}

function genericFor(family: string): string {
  if (/mono|cour|consol|menlo|monaco|code|typewriter/i.test(family)) return 'monospace';
  return /(?<!sans.?)serif|times|palatino|georgia|garamond|bookman|schlbk|cambria/i.test(family)
    ? 'serif'
    : 'sans-serif';
}

export class FontNames {
  private readonly faces = new Map<string, Face>();

  constructor(private readonly fonts: FontBook) {}

  faceOf(fontname: string): Face {
    const face = this.faces.get(fontname) ?? this.choose(fontname.slice(0, LONGEST_NAME) || 'Times');
    this.faces.set(fontname, face);
    return face;
  }

  private choose(list: string): Face {
    const { fonts } = this;
    const named = list.split(',').map((name) => faceNamed(name, fonts));
    // Pango's style may follow a comma: "Times New Roman, Bold".
    const { fontFamily: last, ...style } = named[named.length - 1];
    const isStyled = !last && (style.fontWeight === 'bold' || style.fontStyle === 'italic');
    const faces = isStyled ? named.map((face) => ({ ...face, ...style })) : named;
    const found = faces.filter(({ fontFamily = '' }) => fonts.has(fontFamily));
    if (found.length) return { ...found[0], fontFamily: found.map((face) => face.fontFamily).join() };
    const fontFamily = genericFor(list);
    fonts.context.warnings.add('missing_font', `The font ${quote(list)} is not available, so ${fontFamily} is used.`);
    return { ...faces[0], fontFamily };
  }
}
