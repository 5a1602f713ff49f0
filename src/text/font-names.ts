// What the name of a font tells: its family and style, and what kind of family that is.

export type GenericFamily = 'sans-serif' | 'serif' | 'monospace';

export interface FaceName {
  family: string;
  /** Undefined if the name does not say. */
  weight: number | undefined;
  isItalic: boolean;
}

export const LONGEST_FONT_NAME = 200;

const WEIGHTS: [RegExp, number][] = [
  [/thin|hairline/i, 100],
  [/(extra|ultra).?light/i, 200],
  [/light/i, 300],
  [/(semi|demi).?bold|demi/i, 600],
  [/(extra|ultra).?bold/i, 800],
  [/bold/i, 700],
  [/black|heavy/i, 900],
  [/medium/i, 500],
];
/** Monotype's marks say nothing, and nor does the size at the end of a Pango name. */
const STYLE_WORD =
  /(((extra|ultra|semi|demi)[- ]?)?(bold|light)|demi|thin|hairline|black|heavy|medium|italic|oblique|it|roman|regular|book|normal|MT|PS|(?<![^ ])[\d.]+(px)?)$/i;
/** A PDF puts six letters before the name of a font of which it holds only a part. */
const SUBSET_TAG = /^[A-Z]{6}\+/;

/** Takes words of style off the end until a family is left. With `needsBreak`, "Outfit" does not end in "It". */
function familyIn(name: string, isFamily: (name: string) => boolean, needsBreak: boolean): string {
  let family = name;
  for (let word = STYLE_WORD.exec(family); word && !isFamily(family); word = STYLE_WORD.exec(family)) {
    const before = family.slice(0, word.index);
    if (needsBreak && /[a-z]$/i.test(before) && !/^[A-Z]([a-z]|[TS]$)/.test(word[0])) break;
    family = before.replace(/[-_: ]+$/, '');
  }
  return family;
}

/** Reads a PostScript name ("Arial-BoldMT"), a full name ("Arial Bold") or a Pango name ("Arial Bold 12"). */
export function parseFaceName(typed: string, isFamily: (name: string) => boolean): FaceName {
  const name = typed.slice(0, LONGEST_FONT_NAME).replace(/["']/g, '').trim().replace(SUBSET_TAG, '');
  const shortest = familyIn(name, isFamily, false);
  const family = isFamily(shortest) ? shortest : familyIn(name, isFamily, true);
  const style = name.slice(family.length);
  return {
    family,
    weight: WEIGHTS.find(([pattern]) => pattern.test(style))?.[1],
    isItalic: /italic|oblique|it(?![a-z])/i.test(style),
  };
}

/** `words` count anywhere in a name, and `starts` at its start, whatever its spaces. The first kind to match wins. */
const KINDS: { generic: GenericFamily; words: string; starts: string }[] = [
  {
    generic: 'monospace',
    words: 'mono monospace monospaced code coding console terminal typewriter fixed courier',
    starts: `andale anonymouspro cascadia cmtt consol cour firacode hack hasklig inconsolata iosevka lettergothic lmmono
      menlo meslo monaco monaspace monofur monoid monolisa nimbusmon ocra ocrb pragmata sfmono terminus`,
  },
  {
    generic: 'sans-serif',
    words: 'sans sansserif gothic grotesk grotesque ui',
    starts: `applesystem aptos arial avantgarde avenir barlow blinkmacsystemfont calibri candara cantarell cmss corbel
      frutiger futura geist geneva helvetica impact inter lato lucidagrande manrope montserrat myriad nunito optima
      oswald poppins raleway rubik segoe sfpro tahoma trebuchet ubuntu univers verdana`,
  },
  {
    generic: 'serif',
    words:
      'serif slab roman times antiqua garamond baskerville bodoni caslon didot mincho ming song myeongjo schoolbook',
    starts: `alegreya arvo batang bembo bitter bookman caladea cambria cardo century charis charter cmbx cmmi cmr cmti
      cochin computermodern constantia cormorant crimson domine fangsong fraunces gelasio gentium georgia goudy hoefler
      iowan latinmodern linuxlibertine literata lmroman lora lucidabright math merriweather mingliu minion newcentury
      newsreader newyork nimbusrom palatino perpetua playfair pmingliu rockwell sabon simsun sitka songti spectral stix
      sylfaen times utopia vollkorn`,
  },
];

function kindOf(name: string): GenericFamily | undefined {
  const spaced = name.replace(/([a-z])([A-Z])/g, '$1 $2').replace(/([A-Z])([A-Z][a-z])/g, '$1 $2');
  const words: string[] = spaced.toLowerCase().match(/[a-z]+/g) ?? [];
  const joined = words.join('');
  return KINDS.find(
    (kind) =>
      kind.words.split(' ').some((word) => words.includes(word) || (word.length > 3 && endsIn(joined, word))) ||
      kind.starts.split(/\s+/).some((start) => joined.startsWith(start)),
  )?.generic;
}

/** For names that are written as one word, such as "robotomono". */
const endsIn = (joined: string, word: string): boolean => joined.endsWith(word) && !joined.endsWith('unicode');

/** What stands in for a list of families that are all missing. The first name that tells its kind decides. */
export function genericFor(list: string): GenericFamily {
  const names = list.slice(0, LONGEST_FONT_NAME).split(',');
  return names.map((name) => kindOf(name.trim().replace(SUBSET_TAG, ''))).find(Boolean) ?? 'sans-serif';
}
