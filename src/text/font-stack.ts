import type { Face } from './font-sources.js';
import { familyFor, NOTO_FAMILIES, notoFaces } from './noto-fonts.js';
import type { Typeface } from './typeface.js';

const INVISIBLE = /\p{Default_Ignorable_Code_Point}/u;
const EMOJI =
  /\p{Emoji_Presentation}(?!\ufe0e)|\p{Emoji}[\ufe0f\u20e3]|\p{Extended_Pictographic}\u200d\p{Extended_Pictographic}/u;
const ARABIC = /\p{Script=Arabic}/u;
const LAO = /\p{Script=Lao}/u;

/** Each is ranked by how near it is to the style. */
export interface FaceLists {
  named: Face[];
  /** What the request and the operator have added. */
  added(): Face[];
  bundled(): Face[];
}

/** The faces to try for one style, best first. */
export class FontStack {
  readonly primary: Typeface;
  private readonly chosen = new Map<string, Typeface | undefined>();

  /** With `needsOutlines`, colour faces are passed over. */
  constructor(
    private readonly faces: FaceLists,
    private readonly weight: number,
    readonly isItalic: boolean,
    private readonly needsOutlines = false,
  ) {
    this.primary = faces.named[0].load(weight);
  }

  /** Whether the first face draws all of printable ASCII, so that such text needs no search. */
  get startsWithAscii(): boolean {
    return !this.faces.named[0].isColor && this.primary.hasAscii;
  }

  /** The first face that has all of a cluster, or failing that its base character. */
  faceFor(cluster: string, lang?: string): Typeface | undefined {
    const key = lang ? `${cluster} ${lang}` : cluster;
    if (!this.chosen.has(key)) {
      const codes = [...cluster.normalize()].filter((c) => !INVISIBLE.test(c)).map((c) => c.codePointAt(0) as number);
      const emoji = EMOJI.test(cluster) && !this.needsOutlines ? this.emojiFace(cluster, codes) : undefined;
      const preferred = ARABIC.test(cluster) === (familyFor(lang) === 'arabic') ? lang : undefined;
      this.chosen.set(key, emoji ?? this.firstWith(codes, preferred) ?? this.firstWith(codes.slice(0, 1), preferred));
    }
    return this.chosen.get(key);
  }

  private has(face: Face, codes: number[]): boolean {
    return (
      !(face.isColor && this.needsOutlines) &&
      codes.every((code) => face.covers(code) && face.load(this.weight).has(code))
    );
  }

  /** A face that joins the sequence into one picture is better than one that only has its parts. */
  private emojiFace(cluster: string, codes: number[]): Typeface | undefined {
    const named = this.faces.named.filter(({ isStandard }) => !isStandard);
    let withParts: Typeface | undefined;
    for (const face of [...named, ...this.faces.added().filter(({ isColor }) => isColor), ...notoFaces('emoji')]) {
      if (!this.has(face, codes)) continue;
      const typeface = face.load(this.weight);
      const glyphs = typeface.shape(cluster, 0, cluster.length).filter(({ advance }) => advance);
      if (glyphs.length === 1 && glyphs[0].id && typeface.draws(glyphs[0].id)) return typeface;
      if (face.isColor) withParts ??= typeface;
    }
    return withParts;
  }

  private firstWith(codes: number[], lang: string | undefined): Typeface | undefined {
    for (const faces of this.lists(lang, LAO.test(String.fromCodePoint(codes[0] ?? 0)))) {
      const found = faces.find((face) => this.has(face, codes));
      if (found) return found.load(this.weight);
    }
    return undefined;
  }

  private *lists(lang: string | undefined, isLao: boolean): Generator<Face[]> {
    const preferred = familyFor(lang);
    yield this.faces.named;
    // An emoji font has digits and spaces too, which it should not be the one to draw.
    yield this.faces.added().filter(({ isColor }) => !isColor);
    if (preferred === 'arabic') yield notoFaces(preferred);
    // DejaVu Sans has only some of Lao, and does not stack its marks.
    if (isLao) yield notoFaces('lao');
    yield this.faces.bundled();
    yield this.faces.added();
    if (preferred) yield notoFaces(preferred);
    for (const [family] of NOTO_FAMILIES) yield notoFaces(family);
  }
}
