import { cached } from '../../../../base/cached.js';
import { tryBytesOfDataUri } from '../../../../base/encoding.js';
import { damagedModel, quote } from '../../../../base/errors.js';
import type { ReadContext } from '../../model.js';
import { addressOfSideFile } from '../../upload/fetched-files.js';
import type { Container } from '../file/container.js';
import type { Entry } from '../file/entry.js';
import { loadMeshopt, type MeshoptDecode, meshoptCompression } from './meshopt.js';

// Some exporters count padding in a buffer's length and then do not write it.
const PADDING_BYTES = 3;

/** The bytes behind buffers and buffer views: found on first use, and not copied. */
export class Buffers {
  private readonly loaded = new Map<Entry, Uint8Array>();

  private constructor(
    private readonly container: Container,
    private readonly context: ReadContext,
    private readonly decodeMeshopt?: MeshoptDecode,
  ) {}

  static async open(container: Container, context: ReadContext): Promise<Buffers> {
    const isPacked = container.root.list('bufferViews').some(meshoptCompression);
    return new Buffers(container, context, isPacked ? await loadMeshopt() : undefined);
  }

  /** What a URI holds or names. */
  resolve(uri: string): Uint8Array | undefined {
    return tryBytesOfDataUri(uri) ?? this.context.sideFiles.find(uri);
  }

  view(view: Entry): Uint8Array {
    return cached(this.loaded, view, () => {
      const compression = meshoptCompression(view);
      if (!compression || !this.decodeMeshopt) return this.range(view);
      return this.decodeMeshopt(this.range(compression), compression, this.context.budget);
    });
  }

  private range(range: Entry): Uint8Array {
    const buffer = range.link('buffer', 'buffers') ?? range.missing('buffer');
    const bytes = cached(this.loaded, buffer, () => this.load(buffer));
    const start = range.count('byteOffset') ?? 0;
    const end = start + (range.count('byteLength') ?? range.missing('byteLength'));
    if (end > bytes.length) throw range.damaged(`ends at byte ${end} of a buffer that has ${bytes.length}`);
    return bytes.subarray(start, end);
  }

  /** For a buffer that is missing. Reading cannot go on without it, so the other files are asked for with it. */
  private throwIfFetched(uri: string): void {
    const { resources } = this.context;
    const address = addressOfSideFile(resources, uri);
    if (!address) return;
    for (const entry of ['buffers', 'images'].flatMap((name) => this.container.root.list(name))) {
      const other = entry.text('uri');
      if (other && resources.isLacking) this.resolve(other);
    }
    resources.need(address, '');
  }

  private load(buffer: Entry): Uint8Array {
    const uri = buffer.text('uri');
    const bytes = uri ? this.resolve(uri) : this.container.binary;
    if (!bytes) {
      if (!uri) throw buffer.damaged('has no uri, and the binary chunk is missing');
      this.throwIfFetched(uri);
      throw damagedModel(
        `The glTF file's buffer ${quote(uri)} is missing. Send it with the model, in a zip or a multipart upload.`,
      );
    }
    const length = buffer.count('byteLength') ?? 0;
    if (bytes.length + PADDING_BYTES < length) {
      throw buffer.damaged(`is truncated: it needs ${length} bytes and has ${bytes.length}`);
    }
    return bytes;
  }
}
