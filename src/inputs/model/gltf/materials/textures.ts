import type { Bitmap } from '../../../../base/bitmap.js';
import { cached } from '../../../../base/cached.js';
import { quote } from '../../../../base/errors.js';
import { type Affine, IDENTITY } from '../../../../geometry/2d/affine.js';
import type { Texture, Wrap } from '../../../../render/3d/material.js';
import type { ReadContext } from '../../model.js';
import type { Buffers } from '../data/buffers.js';
import type { Entry } from '../file/entry.js';

const NEAREST = 9728;
const WRAPS = new Map<number | undefined, Wrap>([
  [33071, 'clamp'],
  [33648, 'mirror'],
]);

/** The number of the `TEXCOORD_n` attribute that a material's reference to a texture reads. */
export function texCoordOf(reference: Entry): number {
  return reference.extension('KHR_texture_transform')?.count('texCoord') ?? reference.count('texCoord') ?? 0;
}

/** Finds and decodes images, each once: as colours or as numbers, by its first use. */
export class Textures {
  private readonly files = new Map<Entry | string, Uint8Array | undefined>();
  private readonly bitmaps = new Map<Uint8Array, Promise<Bitmap | undefined>>();

  constructor(
    private readonly buffers: Buffers,
    private readonly context: ReadContext,
  ) {}

  /** The texture that a material refers to. One whose image is missing or damaged gives a warning and undefined. */
  async read(reference: Entry, uvSet: 0 | 1, isData: boolean): Promise<Texture | undefined> {
    const texture = reference.link('index', 'textures');
    if (!texture) return undefined;
    const sampler = texture.link('sampler', 'samplers');
    const sampling = {
      wrapU: WRAPS.get(sampler?.count('wrapS')) ?? 'repeat',
      wrapV: WRAPS.get(sampler?.count('wrapT')) ?? 'repeat',
      nearest: sampler?.number('magFilter') === NEAREST,
      uvSet,
      transform: transformOf(reference),
    };
    const image = await this.decode(texture, isData);
    return image && { image, ...sampling };
  }

  private decode(texture: Entry, isData: boolean): Promise<Bitmap | undefined> | undefined {
    const [webp, avif, basis] = ['EXT_texture_webp', 'EXT_texture_avif', 'KHR_texture_basisu'].map((name) =>
      texture.extension(name),
    );
    // Basis loses more than the image that it was made from, so that is preferred where the file has both.
    const choices = [webp, avif, texture, basis];
    const images = choices.flatMap((choice) => choice?.link('source', 'images') ?? []);
    for (const image of images) {
      const bytes = this.bytesOf(image);
      if (bytes) return cached(this.bitmaps, bytes, () => this.context.decodeTexture(bytes, nameOf(image), isData));
    }
    const { warnings } = this.context;
    if (images.length > 0) {
      warnings.add('missing_file', `The image ${quote(nameOf(images[0]))} is missing, so its texture is left out.`);
    } else {
      const extension = texture.child('extensions')?.keys()[0];
      const cause = extension ? `has an image only through ${quote(extension)}, which is not read` : 'has no image';
      warnings.add('missing_texture', `${texture.pointer} ${cause}, so it is left out.`);
    }
    return undefined;
  }

  private bytesOf(image: Entry): Uint8Array | undefined {
    const view = image.link('bufferView', 'bufferViews');
    if (view) return this.buffers.view(view);
    const uri = image.text('uri');
    if (!uri) return undefined;
    return cached(this.files, isEmbedded(uri) ? image : uri, () => this.buffers.resolve(uri));
  }
}

const isEmbedded = (uri: string): boolean => /^data:/i.test(uri);

function nameOf(image: Entry): string {
  const uri = image.text('uri');
  return uri && !isEmbedded(uri) ? uri : (image.name() ?? image.pointer);
}

function transformOf(reference: Entry): Affine {
  const transform = reference.extension('KHR_texture_transform');
  if (!transform) return IDENTITY;
  const [x, y] = transform.numbers('offset', 2) ?? [0, 0];
  const [scaleX, scaleY] = transform.numbers('scale', 2) ?? [1, 1];
  const angle = transform.number('rotation') ?? 0;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  // Counter-clockwise as seen in the image, where v runs down: u turns towards -v.
  return [cos * scaleX, -sin * scaleX, sin * scaleY, cos * scaleY, x, y];
}
