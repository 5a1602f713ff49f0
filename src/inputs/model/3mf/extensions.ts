import { damagedModel, quote } from '../../../base/errors.js';
import type { Warnings } from '../../../base/warnings.js';
import { wordsOf } from './attributes.js';
import type { Attributes } from './xml.js';

/** Triangle sets and alternatives change nothing in the picture, so they count as read. */
const READ_NAMESPACES =
  /^http:\/\/schemas\.(microsoft\.com|3mf\.io)\/3dmanufacturing\/(core|material|production|beamlattice|trianglesets)\//;

/** The namespaces that a model part declares on its root. */
export class Extensions {
  /** Refuses a part that requires what is not read. */
  constructor(
    private readonly root: Attributes,
    private readonly warnings: Warnings,
  ) {
    const lacking = wordsOf(root.requiredextensions).find(
      (prefix) => !READ_NAMESPACES.test(this.namespaceOf(prefix) ?? prefix),
    );
    if (lacking) {
      throw damagedModel(`The 3MF file requires the extension ${this.describe(lacking)}, which is not read here.`);
    }
  }

  /** True for an element of some other extension, which is then reported as left out. */
  skips(prefix: string, name: string): boolean {
    const namespace = prefix && this.namespaceOf(prefix);
    if (!namespace || READ_NAMESPACES.test(namespace)) return false;
    const message = `The 3MF extension ${this.describe(prefix)} is not read, so its ${quote(name)} is ignored.`;
    this.warnings.add('unsupported_extension', message);
    return true;
  }

  private namespaceOf(prefix: string): string | undefined {
    return this.root[`xmlns:${prefix}`];
  }

  private describe(prefix: string): string {
    return quote(this.namespaceOf(prefix) ?? prefix);
  }
}
