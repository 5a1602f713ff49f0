import type { Bitmap } from '../../base/bitmap.js';
import { quote } from '../../base/errors.js';
import type { ReadContext } from '../model.js';

/** The images that a model names. Each is decoded once, however many names lead to it. */
export class TextureFiles {
  private readonly byName = new Map<string, Bitmap | undefined>();
  private readonly byContent = new Map<Uint8Array, Bitmap | undefined>();

  constructor(private readonly context: ReadContext) {}

  /** Undefined, with a warning, for a file that is missing or cannot be decoded. */
  async load(name: string): Promise<Bitmap | undefined> {
    if (!this.byName.has(name)) this.byName.set(name, await this.decode(name));
    return this.byName.get(name);
  }

  private async decode(name: string): Promise<Bitmap | undefined> {
    const bytes = this.context.sideFiles.find(name);
    if (!bytes) {
      warnOfMissingFile('texture', name, this.context);
      return undefined;
    }
    if (!this.byContent.has(bytes)) this.byContent.set(bytes, await this.context.decodeTexture(bytes, name));
    return this.byContent.get(bytes);
  }
}

export function warnOfMissingFile(role: string, name: string, { warnings }: ReadContext): void {
  const advice = 'Send it with the model, in a zip or a multipart upload.';
  warnings.add('missing_file', `The ${role} ${quote(name)} is missing. ${advice}`);
}
