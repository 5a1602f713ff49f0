// Chooses faces for one request: by family and style first, and then by what each can draw.
import { cached } from '../base/cached.js';
import type { Context } from '../base/context.js';
import { asBuffer } from '../base/encoding.js';
import { causeOf, invalid, quote, RequestError } from '../base/errors.js';
import { didYouMean } from '../base/suggest.js';
import { type FaceName, genericFor, parseFaceName } from './font-names.js';
import { BUNDLED, type Face, facesInFile, fontFolder, SANS, WIDE_FALLBACK } from './font-sources.js';
import { FontStack } from './font-stack.js';
import { NOTO_FAMILIES, notoFaces } from './noto-fonts.js';
import { NORMAL_STRETCH } from './sfnt.js';
import { unwrapWebFont } from './web-font.js';

type Weight = number | 'normal' | 'bold' | `${1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9}00`;

export interface FontChoice {
  fontFamily?: string;
  fontWeight?: Weight;
  fontStyle?: 'normal' | 'italic' | 'oblique';
  /** OpenType's width class, from 1 to 9. */
  fontStretch?: number;
  /** For text that becomes one path, which a colour glyph cannot. */
  needsOutlines?: boolean;
}

export interface FontUpload {
  src: string;
  family?: string;
  weight?: Weight;
  style?: 'normal' | 'italic';
}

const numeric = (weight: Weight = 400): number =>
  weight === 'bold' ? 700 : weight === 'normal' ? 400 : Number(weight);
const fold = (family: string): string => family.toLowerCase().replace(/[\s"'_-]/g, '');

const foldedNames = new WeakMap<Face, string[]>();

function foldedNamesOf(face: Face): string[] {
  const names = foldedNames.get(face) ?? face.families.map(fold);
  foldedNames.set(face, names);
  return names;
}

interface FaceStyle {
  weight: number;
  isItalic: boolean;
  stretch: number;
}

/** A name's own weight counts, unless bold is asked of a face that is not. */
function styleWith({ weight: own, isItalic }: FaceName, asked: FaceStyle): FaceStyle {
  const weight = own === undefined || (asked.weight >= 600 && own < 600) ? asked.weight : own;
  return { weight, isItalic: isItalic || asked.isItalic, stretch: asked.stretch };
}

function ranked(faces: Face[], { weight, isItalic, stretch }: FaceStyle): Face[] {
  const distance = ({ weights: [low, high], ...face }: Face): number => {
    // As in CSS, heavy requests look upwards first and light ones downwards.
    const [tooLight, tooHeavy] = [Math.max(0, weight - high), Math.max(0, low - weight)];
    const miss = weight > 500 ? tooLight * 3 + tooHeavy : tooLight + tooHeavy * 3;
    const isWrongWay = stretch > NORMAL_STRETCH ? face.stretch < stretch : face.stretch > stretch;
    const widths = Math.abs(face.stretch - stretch) + (isWrongWay ? 9 : 0);
    return miss + (face.isItalic === isItalic ? 0 : 4000) + widths * 8000;
  };
  return faces.toSorted((a, b) => distance(a) - distance(b));
}

export class FontBook {
  private readonly uploaded: Face[] = [];
  private readonly families = new Map<string, Face[]>();
  private readonly stacks = new Map<string, FontStack>();

  constructor(readonly context: Context) {}

  async add(fonts: readonly FontUpload[] = []): Promise<this> {
    for (const { src } of fonts) this.context.resources.askAhead(src);
    for (const [i, { src, family, weight, style }] of fonts.entries()) {
      const { bytes } = this.context.resources.need(src, `/fonts/${i}/src`);
      try {
        const file = await unwrapWebFont(asBuffer(bytes), this.context.budget);
        const weights: [number, number] = [numeric(weight), numeric(weight)];
        const override = {
          ...(family && { families: [family] }),
          ...(weight && { weights }),
          ...(style && { isItalic: style === 'italic' }),
        };
        this.uploaded.push(...facesInFile(file, override));
        this.stacks.clear();
        this.families.clear();
      } catch (error) {
        throw error instanceof RequestError
          ? error
          : invalid(`/fonts/${i}/src`, `The font cannot be read: ${causeOf(error)}.`);
      }
    }
    return this;
  }

  /** Whether there is a family of just this name. */
  has(family: string): boolean {
    return this.family(family).length > 0;
  }

  stack(choice: FontChoice): FontStack {
    const { fontFamily = 'sans-serif', fontWeight, fontStyle = 'normal', needsOutlines } = choice;
    const { fontStretch = NORMAL_STRETCH } = choice;
    const key = `${fontWeight} ${fontStyle} ${fontStretch} ${needsOutlines} ${fontFamily}`;
    const stack =
      this.stacks.get(key) ??
      this.choose(
        fontFamily,
        { weight: numeric(fontWeight), isItalic: fontStyle !== 'normal', stretch: fontStretch },
        needsOutlines,
      );
    this.stacks.set(key, stack);
    return stack;
  }

  private installed(): Face[] {
    const { fontDir } = this.context;
    return fontDir ? fontFolder(fontDir).faces : [];
  }

  private family(name: string): Face[] {
    return cached(this.families, name, () => this.findFamily(fold(name)));
  }

  private findFamily(wanted: string): Face[] {
    const within = (faces: Face[]): Face[] => faces.filter((face) => foldedNamesOf(face).includes(wanted));
    const found = [this.uploaded, this.installed(), BUNDLED].map(within).find((faces) => faces.length);
    const noto = found ? undefined : NOTO_FAMILIES.find(([, names]) => names.some((family) => fold(family) === wanted));
    return found ?? (noto ? notoFaces(noto[0]) : []);
  }

  /** The families of a list that there are, each with the style that its name gives. */
  private found(list: string): FaceName[] {
    const isFamily = (name: string): boolean => this.has(name);
    const all = list.split(',').flatMap((name) => {
      if (isFamily(name)) return [{ family: name, weight: undefined, isItalic: false, isGuess: false }];
      const parsed = parseFaceName(name, isFamily);
      // "Arial-Black" can only be a face, but "Arial Black" may be a family, which later ones are meant to replace.
      return isFamily(parsed.family) ? [{ ...parsed, isGuess: name.trim().includes(' ') }] : [];
    });
    const sure = all.filter(({ isGuess }) => !isGuess);
    return sure.length ? sure : all;
  }

  /** The generic family of the same kind, in the style of the first name. */
  private substitute(list: string): FaceName {
    const { warnings, fontDir } = this.context;
    const family = genericFor(list);
    const known = [...this.uploaded, ...this.installed(), ...BUNDLED].flatMap((face) => face.families.slice(0, 12));
    const skipped = fontDir ? fontFolder(fontDir).skipped : [];
    const unread = skipped.length ? ` These font files could not be read: ${skipped.slice(0, 3).join(', ')}.` : '';
    warnings.add(
      'missing_font',
      `The font family ${quote(list)} is not available, so ${family} is used.${didYouMean(list, known)}${unread}`,
    );
    return { ...parseFaceName(list.split(',')[0], () => false), family };
  }

  private choose(list: string, asked: FaceStyle, needsOutlines?: boolean): FontStack {
    const found = this.found(list);
    const names = found.length ? found : [this.substitute(list)];
    const style = styleWith(names[0], asked);
    const named = names.flatMap((name) => ranked(this.family(name.family), styleWith(name, asked)));
    if (style.weight >= 600 && named[0].weights[1] < 600 && !named[0].isColor)
      this.context.warnings.add('missing_font', `The font family ${quote(list)} has no bold face.`);
    const added = (): Face[] => [this.uploaded, this.installed()].flatMap((faces) => ranked(faces, style));
    const bundled = (): Face[] => [WIDE_FALLBACK, SANS].flatMap((faces) => ranked(faces, style));
    return new FontStack({ named, added, bundled }, style.weight, style.isItalic, needsOutlines);
  }
}
