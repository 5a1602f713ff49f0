// Light from all around, filtered for each roughness as it is first needed. The maps are those that the kernels'
// `shading/environment.ts` reads.
import { cached } from '../../../base/cached.js';
import type { Vec3 } from '../../../geometry/3d/vec3.js';
import { cross, perpendicular } from '../../../geometry/3d/vec3.js';
import { ROUGHNESS_LEVELS } from '../../kernels/constants.js';
import { halved, type Panorama, type Radiance, radianceOf } from './panorama.js';

export interface EnvironmentMap {
  side: number;
  /** Four floats a texel. */
  texels: Float32Array;
}

/** For each level of roughness. The sides are odd, so that texels lie on the folds. */
const SIDES = [385, 193, 97, 49, 33, 25, 17, 17, 17, 17];
const IRRADIANCE_SIDE = 17;
/** From this level on, a lobe is wide enough to be summed over all of a small panorama, which leaves no noise. */
const FIRST_SUMMED = 4;
const SUMMED_WIDTH = 32;
/** For each level below that, how many directions of its lobe are read. */
const SAMPLES = [1, 6, 24, 64];

function mapOf(
  side: number,
  fill: (x: number, y: number, z: number, to: Float32Array, at: number) => void,
): EnvironmentMap {
  const texels = new Float32Array(side * side * 4);
  for (let i = 0; i < side * side; i++) {
    const u = (2 * (i % side)) / (side - 1) - 1;
    const v = (2 * Math.floor(i / side)) / (side - 1) - 1;
    const y = 1 - Math.abs(u) - Math.abs(v);
    const x = u - Math.sign(u) * Math.max(0, -y);
    const z = v - Math.sign(v) * Math.max(0, -y);
    const length = Math.sqrt(x * x + y * y + z * z);
    fill(x / length, y / length, z / length, texels, i * 4);
  }
  return { side, texels };
}

/** The mean of every pixel, each weighted by its cosine to the texel's direction and by `lobe` of that. */
function summed({ width, height, pixels }: Panorama, side: number, lobe: (cosine: number) => number): EnvironmentMap {
  const cells = new Float64Array(width * height * 4);
  for (let i = 0; i < width * height; i++) {
    const [down, turn] = [
      (Math.PI * (Math.floor(i / width) + 0.5)) / height,
      2 * Math.PI * (((i % width) + 0.5) / width - 0.5),
    ];
    cells.set(
      [Math.sin(down) * Math.cos(turn), Math.cos(down), Math.sin(down) * Math.sin(turn), Math.sin(down)],
      i * 4,
    );
  }
  return mapOf(side, (x, y, z, to, at) => {
    let [red, green, blue, total] = [0, 0, 0, 0];
    for (let i = 0; i < width * height; i++) {
      const cosine = x * cells[i * 4] + y * cells[i * 4 + 1] + z * cells[i * 4 + 2];
      if (cosine <= 0) continue;
      const weight = cosine * lobe(cosine) * cells[i * 4 + 3];
      red += pixels[i * 3] * weight;
      green += pixels[i * 3 + 1] * weight;
      blue += pixels[i * 3 + 2] * weight;
      total += weight;
    }
    to.set([red / total, green / total, blue / total], at);
  });
}

export class Environment {
  private readonly maps = new Map<number, EnvironmentMap>();
  private readonly panoramas = new Map<number, Panorama>();

  /**
   * `panoramaFor` gives one that is at least as wide as asked, if it can. `exact` gives the light with no pixels between.
   * With `turnsWithCamera`, its directions are the camera's, and else the world's.
   */
  constructor(
    private readonly panoramaFor: (width: number) => Panorama,
    readonly turnsWithCamera: boolean,
    private readonly exact?: Radiance,
  ) {}

  get irradiance(): EnvironmentMap {
    return cached(this.maps, -1, () => summed(this.panorama(SUMMED_WIDTH), IRRADIANCE_SIDE, () => 1));
  }

  /** What a mirror of that level's roughness sees, by the GGX lobe. */
  reflections(level: number): EnvironmentMap {
    return cached(this.maps, level, () => {
      const alpha2 = (level / (ROUGHNESS_LEVELS - 1)) ** 4;
      if (level < FIRST_SUMMED) return this.sampled(level, alpha2);
      return summed(
        this.panorama(SUMMED_WIDTH),
        SIDES[level],
        (cosine) => 1 / (((1 + cosine) / 2) * (alpha2 - 1) + 1) ** 2,
      );
    });
  }

  /** The least that is at least this wide. */
  private panorama(width: number): Panorama {
    return cached(this.panoramas, width, () => {
      let panorama = this.panoramaFor(width);
      while (panorama.width >= width * 2) panorama = halved(panorama);
      return panorama;
    });
  }

  /** Each direction stands for a patch of the lobe, and is read from a panorama whose pixels are about that large. */
  private sampled(level: number, alpha2: number): EnvironmentMap {
    const [side, count] = [SIDES[level], SAMPLES[level]];
    if (!level) {
      const radiance = this.exact ?? radianceOf(this.panorama(512));
      return mapOf(side, (x, y, z, to, at) => radiance(x, y, z, 1, to, at));
    }
    const taps = Array.from({ length: count }, (_, i) => {
      const share = (i + 0.5) / count;
      const halfway2 = (1 - share) / (1 + (alpha2 - 1) * share);
      const [cosine, turn] = [Math.max(0, 2 * halfway2 - 1), i * Math.PI * (3 - Math.sqrt(5))];
      const patch = (4 * Math.PI * (halfway2 * (alpha2 - 1) + 1) ** 2) / alpha2 / count;
      const width = 2 ** Math.max(4, Math.min(8, Math.round(Math.log2((2 * Math.PI) / Math.sqrt(patch)))));
      const sine = Math.sqrt(1 - cosine * cosine);
      return {
        across: sine * Math.cos(turn),
        down: sine * Math.sin(turn),
        cosine,
        radiance: radianceOf(this.panorama(width)),
      };
    });
    const total = taps.reduce((sum, { cosine }) => sum + cosine, 0);
    return mapOf(side, (x, y, z, to, at) => {
      const normal: Vec3 = [x, y, z];
      const a = perpendicular(normal);
      const b = cross(normal, a);
      for (const { across, down, cosine, radiance } of taps)
        radiance(
          x * cosine + a[0] * across + b[0] * down,
          y * cosine + a[1] * across + b[1] * down,
          z * cosine + a[2] * across + b[2] * down,
          cosine / total,
          to,
          at,
        );
    });
  }
}
