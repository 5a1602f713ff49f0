/** All directions as a picture: longitude across, with +x in the middle, and +y at the top. Three floats a pixel. */
export interface Panorama {
  width: number;
  height: number;
  pixels: Float32Array;
}

/** Adds the light from a unit direction, times a weight, to the three floats at `at`. */
export type Radiance = (x: number, y: number, z: number, weight: number, to: Float32Array, at: number) => void;

export function panoramaOf(radiance: Radiance, width: number): Panorama {
  const height = width / 2;
  const pixels = new Float32Array(width * height * 3);
  for (let row = 0; row < height; row++) {
    const [y, ring] = [Math.cos((Math.PI * (row + 0.5)) / height), Math.sin((Math.PI * (row + 0.5)) / height)];
    for (let column = 0; column < width; column++) {
      const turn = 2 * Math.PI * ((column + 0.5) / width - 0.5);
      radiance(ring * Math.cos(turn), y, ring * Math.sin(turn), 1, pixels, (row * width + column) * 3);
    }
  }
  return { width, height, pixels };
}

/** Half the size, rounded up. Rows count by their area on the sphere. */
export function halved({ width, height, pixels }: Panorama): Panorama {
  const [across, down] = [Math.ceil(width / 2), Math.ceil(height / 2)];
  const half = new Float32Array(across * down * 3);
  for (let row = 0; row < down; row++) {
    const rows = [row * 2, Math.min(height - 1, row * 2 + 1)];
    const areas = rows.map((own) => Math.sin((Math.PI * (own + 0.5)) / height));
    for (const [i, own] of rows.entries()) {
      const weight = areas[i] / (areas[0] + areas[1]) / 2;
      for (let column = 0; column < across * 2; column++) {
        const [from, to] = [(own * width + Math.min(width - 1, column)) * 3, (row * across + (column >> 1)) * 3];
        for (let k = 0; k < 3; k++) half[to + k] += pixels[from + k] * weight;
      }
    }
  }
  return { width: across, height: down, pixels: half };
}

/** Reads it bilinearly. */
export function radianceOf({ width, height, pixels }: Panorama): Radiance {
  return (x, y, z, weight, to, at) => {
    const u = (Math.atan2(z, x) / (2 * Math.PI) + 1.5) * width - 0.5;
    const v = Math.min(height - 1, Math.max(0, (Math.acos(Math.max(-1, Math.min(1, y))) / Math.PI) * height - 0.5));
    const column = Math.floor(u);
    const row = Math.floor(v);
    const left = (column % width) * 3;
    const right = ((column + 1) % width) * 3;
    const upper = row * width * 3;
    const lower = Math.min(height - 1, row + 1) * width * 3;
    for (let k = 0; k < 3; k++) {
      const above = pixels[upper + left + k] + (pixels[upper + right + k] - pixels[upper + left + k]) * (u - column);
      const below = pixels[lower + left + k] + (pixels[lower + right + k] - pixels[lower + left + k]) * (u - column);
      to[at + k] += (above + (below - above) * (v - row)) * weight;
    }
  };
}
