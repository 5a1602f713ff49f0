// Copies meshes, materials and textures into a workspace, each once however often it is used.
import type { Bitmap } from '../../base/bitmap.js';
import { type Mesh, primitiveCount, vertexCount } from '../../geometry/3d/mesh.js';
import { Edge, Primitive } from '../kernels/constants.js';
import type { Workspace } from '../kernels/host/workspace.js';
import type { Material, Texture } from './material.js';
import { storeMaterial } from './material-record.js';

const PRIMITIVES = { triangles: Primitive.Triangles, lines: Primitive.Lines, points: Primitive.Points };
const WRAPS = { repeat: Edge.Repeat, clamp: Edge.Clamp, mirror: Edge.Mirror };

export class ResourceCache {
  private readonly addresses = new Map<object, number>();
  /** An image that is read as data has mipmaps of its own, which are not averaged as light. */
  private readonly dataKeys = new WeakMap<Bitmap, object>();

  constructor(readonly workspace: Workspace) {}

  /** Frees whatever `work` allocates, and forgets what it stored. */
  scoped<T>(work: () => T): T {
    const mark = this.workspace.kernels.mark();
    const result = this.workspace.scoped(work);
    for (const [key, address] of this.addresses) if (address >= mark) this.addresses.delete(key);
    return result;
  }

  mesh(mesh: Mesh): number {
    return this.once(mesh, () => {
      const { kernels } = this.workspace;
      const positions = this.workspace.upload(mesh.positions);
      const address = kernels.newMesh(
        PRIMITIVES[mesh.kind],
        vertexCount(mesh),
        primitiveCount(mesh),
        positions,
        this.workspace.upload(mesh.indices),
      );
      kernels.boxVertices(address);
      const [normals, tangents, uvs, secondUvs, colors] = [
        mesh.normals,
        mesh.tangents,
        mesh.uvs,
        mesh.secondUvs,
        mesh.colors,
      ].map((values) => (values ? this.once(values, () => this.workspace.upload(values)) : 0));
      kernels.setAttributes(address, normals, tangents, uvs, secondUvs, colors);
      return address;
    });
  }

  material(material: Material): number {
    return this.once(material, () => storeMaterial(material, this.workspace, (...map) => this.texture(...map)));
  }

  /** Floats that stay the same from one use to the next. */
  table(values: Float32Array): number {
    return this.once(values, () => this.workspace.upload(values));
  }

  private texture(texture: Texture, isColor: boolean): number {
    const { workspace } = this;
    const { kernels } = workspace;
    const {
      image,
      wrapU,
      wrapV,
      nearest,
      uvSet,
      transform: [a, b, c, d, e, f],
    } = texture;
    if (!this.dataKeys.has(image)) this.dataKeys.set(image, {});
    const levels = this.once(isColor ? image : (this.dataKeys.get(image) as object), () => {
      const surface = kernels.newSurface(0, 0, image.width, image.height);
      workspace.u8.set(image.pixels, kernels.surfacePixels(surface));
      return kernels.newMipmaps(surface, isColor, false);
    });
    const transform = workspace.upload(Float32Array.of(a, b, 0, 0, c, d, 0, 0, e, f, 0, 0));
    return kernels.newTexture(levels, transform, WRAPS[wrapU], WRAPS[wrapV], nearest, uvSet === 1);
  }

  private once(key: object, store: () => number): number {
    const address = this.addresses.get(key) ?? store();
    this.addresses.set(key, address);
    return address;
  }
}
