import { cached } from '../../../base/cached.js';
import { IDENTITY, type Mat4 } from '../../../geometry/3d/mat4.js';
import type { Material } from '../../../render/3d/material.js';
import type { ReadContext } from '../model.js';
import type { SceneBuilder } from '../scene-graph/scene-builder.js';
import type { Surface } from '../scene-graph/surface.js';
import { withoutHoles } from './geometry/holes.js';
import { skinned, surfaceOf } from './geometry/mesh.js';
import { SHAPES, shapeSurface } from './geometry/shapes.js';
import { levelsFor, schemeOf, subdivided } from './geometry/subdivision.js';
import { type Look, MaterialLibrary } from './materials/library.js';
import { splitByTile } from './materials/udim.js';
import type { Prim } from './prim.js';

/** A mesh in its looks, and each place where it stands. */
interface Drawing {
  prim: Prim;
  subsets: Prim[];
  /** Of the mesh, and then of each subset. */
  looks: Look[];
  skeleton?: Prim;
  places: Mat4[];
}

/** Gathers the prims that have a shape, and then builds each shape once, however many arcs lead to it. */
export class Drawer {
  private readonly library: MaterialLibrary;
  private readonly drawings = new Map<string, Drawing>();
  private readonly byPrim = new Map<Prim, Drawing>();
  private readonly ids = new Map<object, number>();

  constructor(
    private readonly scene: SceneBuilder,
    private readonly context: ReadContext,
  ) {
    this.library = new MaterialLibrary(context);
  }

  add(prim: Prim, world: Mat4): void {
    const { skeleton, places } = cached(this.byPrim, prim, () => this.drawingOf(prim));
    places.push(skeleton ? IDENTITY : world);
  }

  async draw(): Promise<void> {
    const drawings = [...this.drawings.values()];
    const corners = drawings.reduce(
      (total, { prim, places }) =>
        total + (schemeOf(prim) ? (prim.numbers('faceVertexIndices')?.length ?? 0) * places.length : 0),
      0,
    );
    const levels = levelsFor(corners, this.context.budget);
    for (const drawing of drawings) {
      const [surface, materials] = await this.dressed(this.surfaceOf(drawing, levels), drawing.looks);
      for (const place of drawing.places) this.scene.place([drawing], () => surface, materials, place);
    }
  }

  private drawingOf(prim: Prim): Drawing {
    const own = this.library.lookOf(prim, prim);
    const subsets = prim.children.filter(
      (child) =>
        child.type === 'GeomSubset' &&
        (child.text('elementType') ?? 'face') === 'face' &&
        (this.library.lookOf(child, prim) !== own || child.text('familyName') === 'materialBind'),
    );
    const looks = [own, ...subsets.map((subset) => this.library.lookOf(subset, prim))];
    const isSkinned = prim.has('primvars:skel:jointIndices');
    const skeleton = isSkinned ? prim.at(prim.holderOf('skel:skeleton')?.targets('skel:skeleton')[0]) : undefined;
    const sources = skeleton ? [prim] : [prim, ...subsets].flatMap(({ opinions }) => opinions.map(({ spec }) => spec));
    const key = [...sources, ...looks].map((source) => cached(this.ids, source, () => this.ids.size)).join();
    return cached(this.drawings, key, () => ({ prim, subsets, looks, skeleton, places: [] }));
  }

  private surfaceOf({ prim, subsets, looks, skeleton }: Drawing, levels: number): Surface {
    const { budget } = this.context;
    const uvSets = new Set(looks.flatMap(({ uvSet }) => uvSet ?? []));
    if (uvSets.size > 1) this.scene.leaveOut('second sets of texture coordinates');
    const primvars = { uvSet: [...uvSets][0], colorSet: looks.at(-1)?.colorSet };
    const given = SHAPES.includes(prim.type) ? shapeSurface(prim) : surfaceOf(prim, subsets, primvars);
    const posed = skeleton ? skinned(given, prim, skeleton, budget) : given;
    const smooth = schemeOf(prim) ? subdivided(posed, prim, levels, budget) : posed;
    if (!smooth) this.scene.leaveOut('subdivisions of meshes with broken faces');
    return withoutHoles(smooth ?? posed);
  }

  private async dressed(surface: Surface, looks: Look[]): Promise<[Surface, Material[]]> {
    for (const { name } of looks) if (name) this.scene.materialNames.add(name);
    const transforms = looks.map(({ tileTransform }) => tileTransform);
    const { faceMaterials, parts } = transforms.some(Boolean)
      ? splitByTile(surface, transforms)
      : { faceMaterials: surface.faceMaterials, parts: looks.map((_, look) => [look]) };
    const materials: Material[] = [];
    for (const [look, tile] of parts) materials.push(await looks[look].material(tile));
    return [{ ...surface, faceMaterials }, materials];
  }
}
