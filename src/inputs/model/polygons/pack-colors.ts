/** OBJ, PLY and OFF write colours from 0 to 1, to 255 or in 16 bits, and do not say which. Most of a file decides. */
import type { Warnings } from '../../../base/warnings.js';
import { NO_COLOR, packColor } from '../common/colors.js';

/** What takes each range to bytes. */
const [FROM_UNIT, FROM_BYTES, FROM_WORDS] = [255, 1, 1 / 257];
/** In bytes. Resampling overshoots the range by a little. */
const SLACK = 25;

/**
 * Packs colours of four channels each, where NaN stands for a channel that is not given.
 * Undefined if there are none, or if many are negative, as normals written in their place are.
 */
export function packColors(channels: Float32Array, warnings: Warnings, areWhole = false): Uint32Array | undefined {
  const [colors, alphas] = [new Range(), new Range()];
  let [given, negative] = [0, 0];
  for (let i = 0; i < channels.length; i += 4) {
    const least = Math.min(channels[i], channels[i + 1], channels[i + 2]);
    if (Number.isNaN(least)) continue;
    given++;
    if (least < -0.1) negative++;
    colors.count(Math.max(channels[i], channels[i + 1], channels[i + 2]), isWholeAt(channels, i));
    alphas.count(channels[i + 3], Number.isInteger(channels[i + 3]));
  }
  if (given === 0) return undefined;
  if (negative * 4 > given) {
    warnings.add('invalid_attribute', 'The colours are left out, because many are negative. They may be normals.');
    return undefined;
  }

  const packed = new Uint32Array(channels.length / 4).fill(NO_COLOR);
  let isClamped = negative > 0;
  for (let i = 0; i < channels.length; i += 4) {
    const most = Math.max(channels[i], channels[i + 1], channels[i + 2]);
    if (Number.isNaN(most)) continue;
    const scale = areWhole ? colors.wholeScale() : colors.scaleOf(most, isWholeAt(channels, i));
    if (most * scale > 255 + SLACK) isClamped = true;
    const alpha = channels[i + 3];
    const alphaScale = scale === FROM_UNIT && alpha < 2 ? FROM_UNIT : alphas.scaleOf(alpha, Number.isInteger(alpha));
    // An alpha of zero throughout was never filled in.
    const opacity = alpha >= 0 && !alphas.isBlank() ? alpha * alphaScale : 255;
    packed[i / 4] = packColor(channels[i] * scale, channels[i + 1] * scale, channels[i + 2] * scale, opacity);
  }
  if (isClamped) warnings.add('invalid_attribute', 'Some colours lie outside the range of the rest, and are clamped.');
  return packed;
}

const isWholeAt = (channels: Float32Array, at: number): boolean =>
  Number.isInteger(channels[at]) && Number.isInteger(channels[at + 1]) && Number.isInteger(channels[at + 2]);

/** Tells the range of a list of entries from the largest value of each. Zero fits every range, and has no say. */
class Range {
  private small = 0;
  private large = 0;
  private overBytes = 0;
  private areLargeWhole = true;

  count(most: number, isWhole: boolean): void {
    if (most >= 2) {
      this.large++;
      if (most > 256) this.overBytes++;
      if (!isWhole) this.areLargeWhole = false;
    } else if (most > 0) this.small++;
  }

  isBlank(): boolean {
    return this.small + this.large === 0;
  }

  wholeScale(): number {
    return this.overBytes * 4 > this.large ? FROM_WORDS : FROM_BYTES;
  }

  /** OFF lets whole bytes and fractions of 1 share a file, so an entry that is plainly of the other kind is read so. */
  scaleOf(most: number, isWhole: boolean): number {
    if (this.small >= this.large) return isWhole && most > 16 ? this.wholeScale() : FROM_UNIT;
    return this.areLargeWhole && !isWhole ? FROM_UNIT : this.wholeScale();
  }
}
