import { cached } from '../../../../base/cached.js';
import type { Context } from '../../../../base/context.js';
import { determinant, type Mat4 } from '../../../../geometry/3d/mat4.js';
import { type Mesh, primitiveCount } from '../../../../geometry/3d/mesh.js';
import type { Accessors } from '../data/accessors.js';
import type { Entry } from '../file/entry.js';
import { type MaterialMaps, mapsOf, NO_MAPS } from '../materials/material-maps.js';
import { texCoordOf } from '../materials/textures.js';
import { materialOf } from '../materials/variants.js';
import type { Pose, Primitives, Shape } from '../meshes/primitives.js';
import { readSkeleton, type Skeleton } from '../meshes/skin.js';
import type { Hierarchy, PlacedNode } from './hierarchy.js';
import { recentreAll } from './recentre.js';
import { placements } from './transforms.js';

/** An instance whose material is still to be read. */
export interface PlacedMesh {
  node: Entry;
  mesh: Mesh;
  material?: Entry;
  worldFromMesh: Mat4;
}

interface Part extends Shape {
  material?: Entry;
}

const fitsSinglePrecision = (value: number): boolean => Number.isFinite(Math.fround(value));

/** Flattens the scene into placed meshes, charging each to the request. */
export class Scene {
  private readonly skeletons = new Map<string, Skeleton>();
  private readonly parts = new Map<string, Part[]>();
  private readonly maps = new Map<Entry, MaterialMaps>();

  constructor(
    private readonly hierarchy: Hierarchy,
    private readonly variant: number | undefined,
    private readonly accessors: Accessors,
    private readonly primitives: Primitives,
    private readonly context: Context,
  ) {}

  placeMeshes(): PlacedMesh[] {
    const { budget, warnings } = this.context;
    this.primitives.forgetPoses();
    const placed = this.hierarchy.drawnNodes().flatMap((node) => this.placeNode(node));
    return recentreAll(placed, budget).filter(({ node, worldFromMesh }) => {
      if (worldFromMesh.every(fitsSinglePrecision)) return true;
      warnings.add('non_finite_vertex', `${node.pointer} has a transform that is not finite, and is left out.`);
      return false;
    });
  }

  private placeNode({ node, worldFromNode, weights: animated }: PlacedNode): PlacedMesh[] {
    const { budget } = this.context;
    const source = node.link('mesh', 'meshes');
    if (!source) return [];
    const skeleton = this.skeletonOf(node, determinant(worldFromNode) < 0);
    const places = placements(node, worldFromNode, this.accessors, budget);
    budget.spend('elements', Math.max(1, places.length) * Math.max(1, source.list('primitives').length));
    if (places.length === 0) return [];

    const weights = animated ?? node.numbers('weights');
    const parts = cached(this.parts, [source.pointer, skeleton?.key, weights].join(' '), () =>
      this.readParts(source, { weights: weights ?? source.numbers('weights') ?? [], skeleton }, places.length),
    );
    const placed: PlacedMesh[] = [];
    for (const { mesh, material, isSkinned } of parts) {
      const frames = isSkinned && skeleton ? [skeleton.worldFromPosed] : places;
      budget.spend('triangles', primitiveCount(mesh) * frames.length);
      for (const worldFromMesh of frames) placed.push({ node, mesh, material, worldFromMesh });
    }
    return placed;
  }

  private skeletonOf(node: Entry, isMirrored: boolean): Skeleton | undefined {
    const skin = node.link('skin', 'skins');
    if (!skin) return undefined;
    return cached(this.skeletons, `${skin.pointer} ${isMirrored}`, () =>
      readSkeleton(skin, isMirrored, this.hierarchy, this.accessors, this.context.budget),
    );
  }

  private readParts(source: Entry, pose: Pose, copies: number): Part[] {
    let triangles = 0;
    return source.list('primitives').flatMap((primitive) => {
      const material = materialOf(primitive, this.variant);
      const maps = material ? cached(this.maps, material, () => mapsOf(material)) : NO_MAPS;
      const shape = this.primitives.read(primitive, pose, maps.uvSets);
      if (!shape) return [];
      // Stops a mesh of many large primitives before all of them are read.
      triangles += primitiveCount(shape.mesh) * copies;
      this.context.budget.check('triangles', triangles);
      this.checkCoordinates(primitive, shape.mesh, maps);
      return { ...shape, material };
    });
  }

  private checkCoordinates(primitive: Entry, mesh: Mesh, { references, uvSets }: MaterialMaps): void {
    for (const set of [...references.values()].map(texCoordOf)) {
      const isMissing = (set === uvSets[0] && !mesh.uvs) || (set === uvSets[1] && !mesh.secondUvs);
      if (isMissing && mesh.kind === 'triangles') {
        const message = `${primitive.pointer} has no TEXCOORD_${set}, which a texture of its material needs.`;
        this.context.warnings.add('missing_uvs', message);
      }
    }
  }
}
