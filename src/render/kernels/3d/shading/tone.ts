// From light of any strength to colours from 0 to 1.
import { ToneMapping } from '../../constants';
import { add, all, div, mix, mul, saturate, scale, sub } from '../../lanes';
import type { Vectors } from './vectors';

/** Khronos PBR Neutral: colours under 0.8 are kept, and brighter ones roll off towards white. */
// @inline
function neutral(color: Vectors): void {
  const toe = f32x4.pmin(all(0.08), color.lowest());
  const shift = sub(toe, scale(mul(toe, toe), 6.25));
  color.set(sub(color.x, shift), sub(color.y, shift), sub(color.z, shift));
  if (!v128.any_true(f32x4.gt(color.highest(), all(0.76)))) return;
  const peak = f32x4.pmax(all(0.76), color.highest());
  const rolled = sub(all(1), div(all(0.0576), sub(peak, all(0.52))));
  const kept = div(all(1), add(scale(sub(peak, rolled), 0.15), all(1)));
  color.setScaled(color, div(rolled, peak));
  color.set(mix(rolled, color.x, kept), mix(rolled, color.y, kept), mix(rolled, color.z, kept));
}

/** Row by row. */
const TO_ACES = memory.data<f32>([0.59719, 0.35458, 0.04823, 0.076, 0.90834, 0.01566, 0.0284, 0.13383, 0.83777]);
const FROM_ACES = memory.data<f32>([
  1.60475, -0.53108, -0.07367, -0.10208, 1.10813, -0.00605, -0.00327, -0.07276, 1.07602,
]);

// @inline
function filmCurve(x: v128): v128 {
  return div(
    sub(mul(x, add(x, all(0.0245786))), all(0.000090537)),
    add(mul(x, add(scale(x, 0.983729), all(0.432951))), all(0.238081)),
  );
}

/** Hill's fit, brightened as viewers on the web brighten it. */
function aces(color: Vectors): void {
  color.setScaled(color, all(1 / 0.6));
  color.set(
    filmCurve(color.dotOne(TO_ACES, 4)),
    filmCurve(color.dotOne(TO_ACES + 12, 4)),
    filmCurve(color.dotOne(TO_ACES + 24, 4)),
  );
  color.set(color.dotOne(FROM_ACES, 4), color.dotOne(FROM_ACES + 12, 4), color.dotOne(FROM_ACES + 24, 4));
}

export function mapTones(color: Vectors, method: ToneMapping, exposure: f32): void {
  color.setScaled(color, all(exposure));
  if (method === ToneMapping.Neutral) neutral(color);
  else if (method === ToneMapping.Aces) aces(color);
  color.set(saturate(color.x), saturate(color.y), saturate(color.z));
}
