// DOT names fonts as PostScript does ("Helvetica-BoldOblique"), as Pango does ("Arial Bold 12"), or with a CSS list.
import { quote } from '../../../base/errors.js';
import type { FontBook } from '../../../text/font-book.js';
import { genericFor, LONGEST_FONT_NAME, parseFaceName } from '../../../text/font-names.js';
import type { Font } from '../stand-ins.js';

type Face = Omit<Font, 'fontSize'>;

/** A size is passed over: as in Graphviz, `fontsize` decides. */
function faceNamed(name: string, fonts: FontBook): Face {
  const { family, weight = 400, isItalic } = parseFaceName(name, (each) => fonts.has(each));
  return {
    fontFamily: family,
    fontWeight: weight >= 600 ? 'bold' : 'normal',
    fontStyle: isItalic ? 'italic' : 'normal',
  };
}

export class FontNames {
  private readonly faces = new Map<string, Face>();

  constructor(private readonly fonts: FontBook) {}

  faceOf(fontname: string): Face {
    const face = this.faces.get(fontname) ?? this.choose(fontname.slice(0, LONGEST_FONT_NAME) || 'Times');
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
