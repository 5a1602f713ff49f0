import type { Bitmap } from '../../../base/bitmap.js';
import { cached } from '../../../base/cached.js';
import { quote } from '../../../base/errors.js';
import type { ReadContext } from '../model.js';

/** The images that a model names. Each is decoded once, however many names lead to it. */
export class TextureFiles {
  private readonly byName = new Map<string, Promise<Bitmap | undefined>>();
  private readonly byContent = new Map<Uint8Array, Bitmap | undefined>();

  constructor(private readonly context: ReadContext) {}

  /**
   * Undefined, with a warning, for a file that is missing or cannot be decoded. `library` is the MTL that names it.
   * An image's first use decides whether it is data.
   */
  load(name: string, library?: string, isData = false): Promise<Bitmap | undefined> {
    return cached(this.byName, `${library}\n${name}`, () => this.decode(name, library, isData));
  }

  private async decode(name: string, library: string | undefined, isData: boolean): Promise<Bitmap | undefined> {
    const bytes = this.context.sideFiles.find(name, library);
    if (!bytes) {
      warnOfMissingFile('texture', name, this.context);
      return undefined;
    }
    if (!this.byContent.has(bytes)) this.byContent.set(bytes, await this.context.decodeTexture(bytes, name, isData));
    return this.byContent.get(bytes);
  }
}

export function warnOfMissingFile(role: string, name: string, { warnings }: ReadContext): void {
  const advice = 'Send it with the model, in a zip or a multipart upload.';
  warnings.add('missing_file', `The ${role} ${quote(name)} is missing. ${advice}`);
}
