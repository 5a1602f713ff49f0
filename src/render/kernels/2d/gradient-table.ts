// A gradient's premultiplied pixels, at even steps.
import { copies } from '../bands/draw';
import { GRADIENT_STEPS } from '../constants';
import { pack } from '../lanes';

/** `stops` holds five doubles for each: its offset, and its straight colour. The ends also pad, so a hard stop at either keeps its outer colour. */
export function fillGradientTable(colors: usize, stops: usize, count: i32): void {
  copies.table = 0;
  const last = stops + (count - 1) * 40;
  for (let i = 0, next = stops; i < GRADIENT_STEPS; i++) {
    const offset = f64(i) / (GRADIENT_STEPS - 1);
    while (i && next <= last && load<f64>(next) <= offset) next += 40;
    const from = next > stops ? next - 40 : stops;
    const to = min(next, last);
    const t = f64x2.splat(from === to ? 0 : (offset - load<f64>(from)) / (load<f64>(to) - load<f64>(from)));
    const redGreen = f64x2.add(v128.load(from, 8), f64x2.mul(f64x2.sub(v128.load(to, 8), v128.load(from, 8)), t));
    const blueAlpha = f64x2.add(v128.load(from, 24), f64x2.mul(f64x2.sub(v128.load(to, 24), v128.load(from, 24)), t));
    const alpha = f64x2.splat(f64x2.extract_lane(blueAlpha, 1) * 255);
    const bytes = v128.shuffle<u64>(
      rounded(f64x2.mul(redGreen, alpha)),
      rounded(f64x2.mul(f64x2.replace_lane(blueAlpha, 1, 1), alpha)),
      0,
      2,
    );
    store<u32>(colors + (i << 2), pack(bytes));
  }
}

// @inline
function rounded(pair: v128): v128 {
  return f32x4.demote_f64x2_zero(f64x2.floor(f64x2.add(pair, f64x2.splat(0.5))));
}
