// SVG's text layout: chunks, lengths, anchors and paths. It works along and across the line, so vertical text is the same.
import { cached } from '../../../base/cached.js';
import { clamp } from '../../../css/values/lengths.js';
import { type Affine, IDENTITY, multiply, rotation, scaling, translation } from '../../../geometry/2d/affine.js';
import type { SpanStyle } from '../../../text/styled-text.js';
import type { Walk } from '../state.js';
import { across } from '../units.js';
import type { Character, TextSpan } from './characters.js';
import { ancestryOf, type Cluster, clustersOf } from './clusters.js';
import { baselineOf, fontOf } from './fonts.js';

export interface PlacedCluster extends Cluster {
  /** From the start of its alphabetic baseline, with x along the line. */
  userFromLine: Affine;
  /** The same, with the glyphs' own turn. */
  userFromGlyphs: Affine;
}

/** A place along the line, and across it. */
type Pen = [number, number];

const spacingAfter = ({ advance, extent, stretch }: Cluster): number => advance - extent * stretch;

function chunksOf(characters: Character[], isVertical: boolean): Character[][] {
  const chunks: Character[][] = [];
  for (const [i, character] of characters.entries()) {
    const { x, y, span } = character;
    const isPlaced = span.track ? (isVertical ? y : x) !== undefined : x !== undefined || y !== undefined;
    // A mark stays with its letter.
    const isMark = /\p{M}|\u200d/u.test(character.text);
    if (!i || (isPlaced && !isMark) || span.track !== characters[i - 1].span.track) chunks.push([]);
    chunks[chunks.length - 1].push(character);
  }
  return chunks;
}

/** Meets each `textLength`, the innermost first. What an inner one has set is not changed again. */
function adjustLengths(clusters: Cluster[]): void {
  const members = new Map<TextSpan, Cluster[]>();
  for (const cluster of clusters)
    for (let span: TextSpan | undefined = cluster.character.span; span; span = span.parent)
      if (span.element.attributes.textLength) cached(members, span, () => []).push(cluster);
  const settled = new Set<Cluster>();
  for (const [span, own] of [...members].sort(([a], [b]) => ancestryOf(b).length - ancestryOf(a).length)) {
    const wanted = across(span.element.attributes.textLength, span.state) ?? -1;
    const free = own.filter((cluster) => !settled.has(cluster));
    if (wanted < 0 || !free.length) continue;
    const sum = (some: Cluster[]): number => some.reduce((total, { advance }) => total + advance, 0);
    const missing = wanted - sum(own) + spacingAfter(own[own.length - 1]);
    if (span.element.attributes.lengthAdjust === 'spacingAndGlyphs') {
      const stretch = Math.max(0, 1 + missing / sum(free)) || 0;
      for (const cluster of free) Object.assign(cluster, { stretch, advance: cluster.advance * stretch });
    } else {
      const gaps = free.filter((cluster) => cluster !== own[own.length - 1]);
      for (const cluster of gaps) cluster.advance += missing / gaps.length;
    }
    for (const cluster of own) settled.add(cluster);
  }
}

/** The place of each cluster from the start of its chunk, and last the place after them. */
function pensOf(clusters: Cluster[], isVertical: boolean): Pen[] {
  let [along, down] = [0, 0];
  const pens = clusters.map(({ character: { dx = 0, dy = 0 }, advance }): Pen => {
    along += (isVertical ? dy : dx) + advance;
    down += isVertical ? -dx : dy;
    return [along - advance, down];
  });
  return [...pens, [along, down]];
}

function placed(cluster: Cluster, userFromPen: Affine, drop: number): PlacedCluster {
  const { character, stretch, turn, font, width, extent } = cluster;
  const own = character.rotate ? rotation(character.rotate) : IDENTITY;
  const userFromLine = multiply(userFromPen, translation(0, drop), own, scaling(stretch, 1));
  if (!turn) return Object.assign(cluster, { userFromLine, userFromGlyphs: userFromLine });
  const { ascent, descent } = font.stack.primary;
  const middle = ((ascent - descent) / 2) * font.size;
  const standing = multiply(translation(extent / 2, -middle), rotation(turn), translation(-width / 2, middle));
  return Object.assign(cluster, { userFromLine, userFromGlyphs: multiply(userFromLine, standing) });
}

export function layOutText(root: TextSpan, characters: Character[], walk: Walk): PlacedCluster[] {
  const isVertical = root.state.style.writingMode;
  const fonts = new Map<TextSpan, SpanStyle>();
  const fontFor = (span: TextSpan): SpanStyle => cached(fonts, span, () => fontOf(span.state, walk.document.fonts));
  const userFromText = isVertical ? rotation(90) : IDENTITY;
  const result: PlacedCluster[] = [];
  let pen: Pen = [0, 0];
  let onTrack: Pen = [0, 0];
  let lastTrack: TextSpan['track'];
  for (const chunk of chunksOf(characters, isVertical)) {
    const [{ x, y, span }] = chunk;
    const { track } = span;
    const clusters = clustersOf(chunk, isVertical, fontFor, walk.context.warnings);
    if (!clusters.length) continue;
    adjustLengths(clusters);
    const pens = pensOf(clusters, isVertical);
    const [length, fall] = pens[clusters.length];
    if (track !== lastTrack) onTrack = [0, 0];
    lastTrack = track;
    const given = isVertical ? [y, x === undefined ? x : -x] : [x, y];
    const start: Pen = track ? [given[0] ?? onTrack[0], onTrack[1]] : [given[0] ?? pen[0], given[1] ?? pen[1]];
    const { textAnchor, direction } = span.state.style;
    const share =
      textAnchor === 'middle' ? 0.5 : Number((textAnchor === 'end') !== (direction === 'rtl' && !isVertical));
    start[0] -= (length - pens[0][0] - spacingAfter(clusters[clusters.length - 1])) * share;
    for (const [i, cluster] of clusters.entries()) {
      const drop = baselineOf(cluster.character.span, isVertical ? 'central' : 'alphabetic', fontFor);
      const [along, down] = [start[0] + pens[i][0], start[1] + pens[i][1]];
      const half = (cluster.advance - spacingAfter(cluster)) / 2;
      const frame = track ? track.ruler.frameAt(track.offset + along + half) : userFromText;
      if (frame) result.push(placed(cluster, multiply(frame, translation(track ? -half : along, down)), drop));
    }
    onTrack = [start[0] + length, start[1] + fall];
    const end = track?.ruler.frameAt(clamp(track.offset + onTrack[0], 0, track.ruler.length));
    pen = !end ? onTrack : isVertical ? [end[5], -end[4]] : [end[4], end[5]];
  }
  return result;
}
