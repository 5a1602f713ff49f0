import type { PlacedGeometry } from 'web-ifc';
import { cached } from '../../../base/cached.js';
import { type Rgba, toLinear } from '../../../base/color.js';
import type { Material } from '../../../render/3d/material.js';
import { PLAIN_MATERIAL } from '../common/colors.js';
import { type IfcFile, listIn, valueIn } from './ifc-file.js';

/** Some programs write glass as wholly transparent. */
const LEAST_OPACITY = 0.1;
const [MATT, GLASSY] = [0.7, 0.1];

export interface Coloring {
  materials: Material[];
  /** For each face of the file, a place in `materials`. A set of triangles has as many faces as its mesh. */
  faceMaterials?: number[];
}

/** The engine finds the colours of styles. Those that a colour map gives to faces are found here. */
export class IfcColors {
  private readonly materials = new Map<string, Material>();
  private readonly mapsByFaceSet = new Map<unknown, number>();
  private readonly mapped = new Map<number, Coloring | undefined>();

  constructor(private readonly file: IfcFile) {
    for (const map of file.all('IfcIndexedColourMap')) this.mapsByFaceSet.set(valueIn(file.attributesOf(map)[0]), map);
  }

  of({ geometryExpressID, hasColor, color: { x, y, z, w } }: PlacedGeometry): Coloring {
    const map = this.mapsByFaceSet.get(geometryExpressID);
    const byFace = map === undefined ? undefined : cached(this.mapped, map, () => this.readMap(map));
    // A style that is beside a map of one colour says the same, and may add a transparency.
    if (byFace && (byFace.faceMaterials || !hasColor)) return byFace;
    return { materials: [hasColor ? this.material([x, y, z, w]) : PLAIN_MATERIAL] };
  }

  private readMap(map: number): Coloring | undefined {
    const [, opacity, colors, indices] = this.file.attributesOf(map);
    const palette = listIn(this.file.attributesOf(valueIn(colors))[0]);
    const entries = listIn(indices).map((index) => Number(valueIn(index)));
    const places = new Map([...new Set(entries)].map((entry, place) => [entry, place]));
    const materials = [...places.keys()].map((entry) => {
      const [red, green, blue] = listIn(palette[entry - 1]).map((channel) => Number(valueIn(channel)));
      return blue === undefined ? PLAIN_MATERIAL : this.material([red, green, blue, Number(valueIn(opacity) ?? 1)]);
    });
    if (materials.length === 0) return undefined;
    return { materials, faceMaterials: places.size > 1 ? entries.map((entry) => places.get(entry) ?? 0) : undefined };
  }

  private material(given: Rgba): Material {
    return cached(this.materials, given.join(), () => {
      const [red, green, blue, opacity] = given.map((value) => (value > 0 ? Math.min(1, value) : 0));
      const color = toLinear([red, green, blue, Math.max(LEAST_OPACITY, opacity)]);
      const isClear = opacity < 1;
      return { ...PLAIN_MATERIAL, color, roughness: isClear ? GLASSY : MATT, alphaMode: isClear ? 'blend' : 'opaque' };
    });
  }
}
