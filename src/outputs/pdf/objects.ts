// The numbered objects of a PDF file. It holds no date and no random id, so the same page gives the same bytes.
import { deflateSync } from 'node:zlib';

/** A reference to an object. */
export type Reference = `${number} 0 R`;

export const hexOf = (text: string): string => Buffer.from(text, 'utf16le').swap16().toString('hex');

export class Objects {
  private readonly bodies: Uint8Array[][] = [];
  private readonly known = new Map<string, Reference>();

  /** For an object that is written later, by `set`. */
  reserve(): Reference {
    return `${this.bodies.push([])} 0 R`;
  }

  set(reference: Reference, body: string): void {
    this.bodies[Number.parseInt(reference, 10) - 1] = [Buffer.from(body, 'latin1')];
  }

  /** The same text gives the same object. */
  add(body: string): Reference {
    const known = this.known.get(body);
    if (known) return known;
    const reference = this.reserve();
    this.set(reference, body);
    this.known.set(body, reference);
    return reference;
  }

  /** `entries` name its filter, if it has one. */
  addEncoded(entries: string, bytes: Uint8Array): Reference {
    const head = Buffer.from(`<<${entries}/Length ${bytes.length}>>\nstream\n`, 'latin1');
    return `${this.bodies.push([head, bytes, Buffer.from('\nendstream')])} 0 R`;
  }

  addStream(entries: string, content: string | Uint8Array): Reference {
    return this.addEncoded(`${entries}/Filter/FlateDecode`, deflateSync(content));
  }

  toFile(catalog: Reference): Buffer {
    const parts: Uint8Array[] = [Buffer.from('%PDF-1.7\n%\xe2\xe3\xcf\xd3\n', 'latin1')];
    let length = parts[0].length;
    const entries = this.bodies.map((body, i) => {
      const entry = `${String(length).padStart(10, '0')} 00000 n \n`;
      for (const part of [Buffer.from(`${i + 1} 0 obj\n`), ...body, Buffer.from('\nendobj\n')]) {
        parts.push(part);
        length += part.length;
      }
      return entry;
    });
    const size = entries.length + 1;
    const table = `xref\n0 ${size}\n0000000000 65535 f \n${entries.join('')}`;
    return Buffer.concat([
      ...parts,
      Buffer.from(`${table}trailer\n<</Size ${size}/Root ${catalog}>>\nstartxref\n${length}\n%%EOF\n`),
    ]);
  }
}

type Category = 'Font' | 'XObject' | 'Pattern' | 'ExtGState';

/** The names by which one content stream knows objects. */
export class Resources {
  private readonly used = new Map<Category, Set<Reference>>();

  name(category: Category, reference: Reference): string {
    this.used.set(category, (this.used.get(category) ?? new Set<Reference>()).add(reference));
    return `/R${Number.parseInt(reference, 10)}`;
  }

  toString(): string {
    const lists = [...this.used].map(
      ([category, references]) =>
        `/${category}<<${[...references].map((own) => `${this.name(category, own)} ${own}`).join('')}>>`,
    );
    return `/Resources<<${lists.join('')}>>`;
  }
}
