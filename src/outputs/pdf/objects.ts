// The numbered objects of a PDF file. It holds no date and no random id, so the same page gives the same bytes.
import { deflateSync } from 'node:zlib';

/** A reference to an object. */
export type Reference = `${number} 0 R`;

export const hexOf = (text: string): string => Buffer.from(text, 'utf16le').swap16().toString('hex');

export const textString = (text: string): string => `<feff${hexOf(text)}>`;

const UNWRITTEN: Uint8Array[] = [];
const OBJECTS_A_STREAM = 1000;
const numberOf = (reference: Reference): number => Number.parseInt(reference, 10);

export class Objects {
  private readonly small: [number, string][] = [];
  /** The stream that each small object is in, and its index there. */
  private readonly packed = new Map<number, [stream: number, index: number]>();
  private readonly bodies: Uint8Array[][] = [];
  private readonly known = new Map<string, Reference>();

  /** For an object that is written later, by `set`. */
  reserve(): Reference {
    return `${this.bodies.push(UNWRITTEN)} 0 R`;
  }

  set(reference: Reference, body: string): void {
    this.bodies[numberOf(reference) - 1] = [Buffer.from(body, 'latin1')];
  }

  /** For one of very many, which are compressed together. */
  setSmall(reference: Reference, body: string): void {
    if (this.small.push([numberOf(reference), body]) === OBJECTS_A_STREAM) this.packSmall();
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
  addEncoded(entries: string, bytes: Uint8Array, reference = this.reserve()): Reference {
    const head = Buffer.from(`<<${entries}/Length ${bytes.length}>>\nstream\n`, 'latin1');
    this.bodies[numberOf(reference) - 1] = [head, bytes, Buffer.from('\nendstream')];
    return reference;
  }

  addStream(entries: string, content: string | Uint8Array, reference?: Reference): Reference {
    // The result lies in a block of 16 KiB, which a copy lets go of.
    return this.addEncoded(`${entries}/Filter/FlateDecode`, Buffer.from(deflateSync(content)), reference);
  }

  toFile(catalog: Reference, info?: Reference): Buffer {
    const { packed } = this;
    if (this.small.length) this.packSmall();
    const parts: Uint8Array[] = [Buffer.from('%PDF-1.7\n%\xe2\xe3\xcf\xd3\n', 'latin1')];
    let length = parts[0].length;
    const append = (body: Uint8Array[], i: number): number => {
      const start = length;
      for (const part of body.length ? [Buffer.from(`${i + 1} 0 obj\n`), ...body, Buffer.from('\nendobj\n')] : []) {
        parts.push(part);
        length += part.length;
      }
      return start;
    };
    const [offsets, tableAt] = [this.bodies.map(append), length];
    const roots = `/Root ${catalog}${info ? `/Info ${info}` : ''}`;
    if (packed.size) {
      const rows = Buffer.alloc((offsets.length + 2) * 7).fill(255, 5, 7);
      for (const [i, offset] of [...offsets, tableAt].entries()) {
        const [at, place] = [(i + 1) * 7, packed.get(i + 1)];
        rows[at] = place ? 2 : 1;
        rows.writeUInt32BE(place?.[0] ?? offset, at + 1);
        rows.writeUInt16BE(place?.[1] ?? 0, at + 5);
      }
      this.addStream(`/Type/XRef/W[1 4 2]/Size ${offsets.length + 2}${roots}`, rows);
      append(this.bodies[offsets.length], offsets.length);
    } else {
      const [size, rows] = [
        offsets.length + 1,
        offsets.map((offset) => `${String(offset).padStart(10, '0')} 00000 n \n`),
      ];
      parts.push(
        Buffer.from(`xref\n0 ${size}\n0000000000 65535 f \n${rows.join('')}trailer\n<</Size ${size}${roots}>>\n`),
      );
    }
    return Buffer.concat([...parts, Buffer.from(`startxref\n${tableAt}\n%%EOF\n`)]);
  }

  private packSmall(): void {
    const members = this.small.splice(0);
    let [index, content] = ['', ''];
    for (const [number, body] of members)
      [index, content] = [`${index}${number} ${content.length} `, `${content}${body}\n`];
    const stream = numberOf(this.addStream(`/Type/ObjStm/N ${members.length}/First ${index.length}`, index + content));
    for (const [i, [number]] of members.entries()) this.packed.set(number, [stream, i]);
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
