// A thin film, after Belcour and Barla: its two faces reflect waves that add or cancel by their length.
import { add, all, div, mix, mul, saturate, scale, sub } from '../../lanes';
import type { Material } from '../records';
import { cosine, exp, fifthPower, square } from './functions';
import { coatings } from './material-sample';
import type { Vectors } from './vectors';

/** A channel sees a band of wavelengths, so its fringes fade once the paths differ by about this many nanometres. */
const COHERENCE: f32 = 1900;

// @inline
function schlick(headOn: v128, facing: v128): v128 {
  return mix(headOn, all(1), fifthPower(sub(all(1), facing)));
}

/** `base` is the reflectance under the film, and `delay` the difference of the two paths. */
function channelOf(base: v128, wavelength: f32, top: v128, inside: v128, delay: v128, filmIor: v128): v128 {
  const root = f32x4.sqrt(f32x4.pmin(base, all(0.9999)));
  const baseIor = div(add(all(1), root), sub(all(1), root));
  const bottom = schlick(square(div(sub(baseIor, filmIor), add(baseIor, filmIor))), inside);
  const through = sub(all(1), top);
  const echo = f32x4.pmin(all(0.9999), mul(top, bottom));
  const repeated = div(mul(square(through), bottom), sub(all(1), echo));
  // A wave turns half round when it meets a denser medium.
  const phase = add(scale(delay, 1 / wavelength), v128.and(all(0.5), f32x4.ge(baseIor, filmIor)));
  const fade = exp(f32x4.neg(square(scale(delay, 1 / COHERENCE))));
  const fringes = add(
    mul(mul(f32x4.sqrt(echo), fade), cosine(phase)),
    mul(mul(echo, square(square(fade))), cosine(add(phase, phase))),
  );
  return saturate(add(add(top, repeated), scale(mul(sub(repeated, through), fringes), 2.3)));
}

/** Turns the reflectance head on into the one that gives the film's colour at this slant. */
export function applyFilm(reflectance: Vectors, material: Material, facing: v128): void {
  const thickness = mix(all(material.thinnestFilm), all(material.thickestFilm), coatings.w);
  const filmIor = all(material.filmIor);
  const inside = f32x4.sqrt(saturate(sub(all(1), div(sub(all(1), square(facing)), square(filmIor)))));
  const top = schlick(square(div(sub(filmIor, all(1)), add(filmIor, all(1)))), facing);
  const delay = scale(mul(mul(filmIor, thickness), inside), 2);
  const slant = f32x4.pmin(all(0.99), fifthPower(sub(all(1), facing)));
  const share = mul(coatings.z, saturate(scale(thickness, 0.1)));
  for (let channel = 0; channel < 3; channel++) {
    const at = changetype<usize>(reflectance) + (channel << 4);
    const film = channelOf(v128.load(at), channel === 0 ? 614 : channel === 1 ? 545 : 452, top, inside, delay, filmIor);
    v128.store(at, mix(v128.load(at), saturate(div(sub(film, slant), sub(all(1), slant))), share));
  }
}
