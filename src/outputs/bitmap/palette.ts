import type { Rgb } from '../../base/color.js';

/** A cell of the colour cube, with the mean of the pixels in it. Channels run from 0 to 255. */
interface Bin {
  color: Rgb;
  count: number;
  /** The one colour that most of them have, if there is one. */
  flat?: Rgb;
}

const REFINEMENTS = 3;

const packed = (rgb: Uint8Array, at: number): number => (rgb[at] << 16) | (rgb[at + 1] << 8) | rgb[at + 2];
const unpacked = (color: number): Rgb => [color >> 16, (color >> 8) & 255, color & 255];

export function nearestIn(palette: readonly Rgb[], r: number, g: number, b: number): number {
  let nearest = 0;
  for (let i = 0, least = Infinity; i < palette.length; i++) {
    const color = palette[i];
    const distance = 3 * (color[0] - r) ** 2 + 4 * (color[1] - g) ** 2 + 2 * (color[2] - b) ** 2;
    if (distance < least) {
      nearest = i;
      least = distance;
    }
  }
  return nearest;
}

function exactColors(rgb: Uint8Array, most: number): Rgb[] | undefined {
  const seen = new Set<number>();
  for (let at = 0, last = -1; at < rgb.length && seen.size <= most; at += 3) {
    const color = packed(rgb, at);
    if (color !== last) seen.add(color);
    last = color;
  }
  return seen.size > most ? undefined : [...seen].map(unpacked);
}

function histogram(rgb: Uint8Array): Bin[] {
  const sums = new Float64Array(4 << 15);
  // Boyer and Moore's vote: for each cell, the leading colour and its lead.
  const votes = new Int32Array(4 << 15);
  for (let at = 0; at < rgb.length; at += 3) {
    const cell = (((rgb[at] >> 3) << 10) | ((rgb[at + 1] >> 3) << 5) | (rgb[at + 2] >> 3)) * 4;
    for (let k = 0; k < 3; k++) sums[cell + k] += rgb[at + k];
    sums[cell + 3]++;
    const color = packed(rgb, at);
    if (!votes[cell + 1]) votes[cell] = color;
    votes[cell + 1] += votes[cell] === color ? 1 : -1;
  }
  const bins: Bin[] = [];
  for (let cell = 0; cell < sums.length; cell += 4) {
    const count = sums[cell + 3];
    if (!count) continue;
    const flat = votes[cell + 1] * 8 > count ? unpacked(votes[cell]) : undefined;
    bins.push({ color: [sums[cell] / count, sums[cell + 1] / count, sums[cell + 2] / count], count, flat });
  }
  return bins;
}

function meanOf(bins: Bin[]): Rgb {
  const total = bins.reduce((sum, bin) => sum + bin.count, 0);
  const [r, g, b] = [0, 1, 2].map((k) => bins.reduce((sum, bin) => sum + bin.color[k] * bin.count, 0) / total);
  return [r, g, b];
}

function measured(bins: Bin[]): { bins: Bin[]; mean: Rgb; axis: number; spread: number } {
  const mean = meanOf(bins);
  const spreads = [0, 1, 2].map((k) => bins.reduce((sum, bin) => sum + (bin.color[k] - mean[k]) ** 2 * bin.count, 0));
  const spread = bins.length > 1 ? Math.max(...spreads) : 0;
  return { bins, mean, axis: spreads.indexOf(spread), spread };
}

/** At most `size` colours for an image: the box of greatest variance is cut at its mean, and k-means refines the result. */
export function choosePalette(rgb: Uint8Array, size: number): Rgb[] {
  const exact = exactColors(rgb, size);
  if (exact) return exact;
  const bins = histogram(rgb);
  const boxes = [measured(bins)];
  while (boxes.length < size && boxes.sort((a, b) => b.spread - a.spread)[0].spread > 1e-6) {
    const { bins: members, mean, axis } = boxes[0];
    boxes.splice(
      0,
      1,
      ...[true, false].map((isLow) => measured(members.filter((bin) => bin.color[axis] < mean[axis] === isLow))),
    );
  }
  let palette = boxes.map((box) => box.mean);
  let clusters: Bin[][] = [];
  for (let round = 0; round < REFINEMENTS; round++) {
    clusters = palette.map(() => []);
    for (const bin of bins) clusters[nearestIn(palette, ...bin.color)].push(bin);
    clusters = clusters.filter((cluster) => cluster.length);
    palette = clusters.map(meanOf);
  }
  return clusters.map((cluster, i) => {
    // A flat area, such as the background, keeps its own colour, so that it is not dithered.
    const total = cluster.reduce((sum, bin) => sum + bin.count, 0);
    const chief = cluster.find((bin) => bin.count * 2 > total);
    const [r, g, b] = chief?.flat ?? chief?.color ?? palette[i];
    return [Math.round(r), Math.round(g), Math.round(b)];
  });
}
