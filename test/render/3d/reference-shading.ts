// glTF's material written as its specification has it, one point at a time, in doubles.
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
export const unit = (vector) => vector.map((value) => value / Math.hypot(...vector));
const mix = (a, b, t) => a + (b - a) * t;

/** The GGX distribution times Smith's height-correlated visibility, times pi. */
function lobe(normal, toEye, toLight, roughness) {
  const alpha2 = roughness ** 4;
  const [nl, nv] = [dot(normal, toLight), dot(normal, toEye)];
  const nh = dot(normal, unit(toEye.map((value, i) => value + toLight[i])));
  const masking = nl * Math.sqrt(nv * nv * (1 - alpha2) + alpha2) + nv * Math.sqrt(nl * nl * (1 - alpha2) + alpha2);
  return (alpha2 / (nh * nh * (alpha2 - 1) + 1) ** 2) * (0.5 / masking);
}

/** One channel of the light that leaves under a lamp of strength 1. */
export function underLamp(material, normal, toEye, toLight) {
  const { color, metallic, roughness, ior = 1.5, specular = 1 } = material;
  const slant = (1 - dot(toEye, unit(toEye.map((value, i) => value + toLight[i])))) ** 5;
  const fresnel = mix(specular * mix(((ior - 1) / (ior + 1)) ** 2, 1, slant), mix(color, 1, slant), metallic);
  const cosine = Math.max(0, dot(normal, toLight));
  return cosine && cosine * (color * (1 - metallic) + fresnel * lobe(normal, toEye, toLight, roughness));
}

/** The direction of a pixel of a panorama, with +x in its middle. */
export function directionAt(column, row, width) {
  const [down, turn] = [(2 * Math.PI * (row + 0.5)) / width, 2 * Math.PI * ((column + 0.5) / width - 0.5)];
  return [Math.sin(down) * Math.cos(turn), Math.cos(down), Math.sin(down) * Math.sin(turn)];
}

/** What a white matte surface shows, by summing over the sphere. */
export function irradiance(radiance, normal) {
  let sum = 0;
  for (let i = 0; i < 128 * 64; i++) {
    const direction = directionAt(i % 128, i >> 7, 128);
    const area = Math.hypot(direction[0], direction[2]) * (Math.PI / 64) ** 2;
    sum += (radiance(direction) * Math.max(0, dot(direction, normal)) * area) / Math.PI;
  }
  return sum;
}

/** Khronos PBR Neutral, of a grey. */
export function neutral(level) {
  const lowered = level - (level < 0.08 ? level - 6.25 * level * level : 0.04);
  return lowered < 0.76 ? lowered : 1 - 0.24 ** 2 / (lowered + 0.24 - 0.76);
}

/** A grey Radiance file, with plain rows. */
export function radianceFile(radiance, width = 256) {
  const pixels = Array.from({ length: (width * width) / 2 }, (_, i) => {
    const level = radiance(directionAt(i % width, Math.floor(i / width), width));
    const exponent = Math.floor(Math.log2(level)) + 1;
    return level ? [...Array(3).fill(Math.floor((level / 2 ** exponent) * 256)), exponent + 128] : [0, 0, 0, 0];
  });
  const head = `#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y ${width / 2} +X ${width}\n`;
  return Buffer.concat([Buffer.from(head), Buffer.from(pixels.flat())]);
}
