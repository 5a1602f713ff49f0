/** Edits between two words, where a swap of neighbours counts as one. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
      }
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

const fold = (word: string): string => word.slice(0, 64).toLowerCase().replace(/[-_ ]/g, '');

/** Other libraries' words for ours, which no spelling would lead to. */
const SYNONYMS = new Map(
  Object.entries({
    alignmentbaseline: ['dominantBaseline'],
    at: ['position'],
    backgroundcolor: ['background'],
    backgroundimage: ['background'],
    border: ['borderWidth'],
    boxshadow: ['shadow'],
    lineclamp: ['maxLines'],
    objectfit: ['fit'],
    whitespace: ['textWrap'],
    basecolorfactor: ['color'],
    gradienttransform: ['transform'],
    imagerendering: ['sampling'],
    innerconeangle: ['penumbra'],
    name: ['id'],
    outerconeangle: ['angle'],
    patterntransform: ['transform'],
    preserveaspectratio: ['fit'],
    range: ['decay'],
    shaperendering: ['antialias'],
    skewx: ['shear'],
    skewy: ['shear'],
    stddeviation: ['blur'],
    stopcolor: ['color'],
    translation: ['transform'],
    viewbox: ['view'],
    color: ['fill', 'material'],
    cube: ['box'],
    elements: ['children'],
    href: ['src', 'ref'],
    lookat: ['target'],
    objects: ['children'],
    position: ['transform'],
    rotation: ['transform', 'rotate'],
    url: ['src'],
    view: ['camera'],
  }),
);

/** ` Did you mean "x"?` for the known word nearest to `word`, or nothing if none is near. */
export function didYouMean(word: string, known: Iterable<string>): string {
  const typed = fold(word);
  const synonyms = SYNONYMS.get(typed);
  let nearest: string | undefined;
  let least = Math.max(1, typed.length * 0.4) + 0.5;
  for (const candidate of known) {
    const folded = fold(candidate);
    // "radius" for "r" and "rectangle" for "rect" are many edits away, and plainly meant.
    const sharesStart = typed.startsWith(folded) || folded.startsWith(typed);
    const edits = editDistance(typed, folded);
    const distance = synonyms?.includes(candidate) ? 0.5 : sharesStart ? Math.min(edits, 1.25 + edits / 100) : edits;
    if (distance < least) [nearest, least] = [candidate, distance];
  }
  return nearest === undefined ? '' : ` Did you mean ${JSON.stringify(nearest.slice(0, 80))}?`;
}

/** For options that a program passes: a misspelt limit or key must not be dropped in silence. */
export function checkNames(noun: string, given: object, known: string[]): void {
  const stray = Object.keys(given).find((name) => !known.includes(name));
  if (stray)
    throw new TypeError(
      `There is no ${noun} "${stray}".${didYouMean(stray, known) || ` There are ${known.join(', ')}.`}`,
    );
}
