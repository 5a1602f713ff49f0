import type { Vec3 } from '../../geometry/3d/vec3.js';
import { unescaped } from './code-page.js';
import type { Tags } from './tags.js';

export const ORIGIN: Vec3 = [0, 0, 0];
const [EMBEDDED_OBJECT, APPLICATION] = [101, 1001];

/** A stretch of tags: an entity, a row of a table, an object, or a part of one. A look-up finds the first of a code. */
export class DxfRecord {
  /** The vertices of a POLYLINE, or the attributes of an INSERT. */
  children: DxfRecord[] | undefined;

  /** From `to` up to `end` lie its embedded object and its extended data, which use the same codes anew. */
  constructor(
    readonly type: string,
    readonly tags: Tags,
    readonly from: number,
    readonly to: number,
    readonly end = to,
  ) {}

  static upTo(type: string, tags: Tags, from: number, end: number): DxfRecord {
    let to = from;
    while (to < end && tags.codes[to] !== EMBEDDED_OBJECT && tags.codes[to] !== APPLICATION) to++;
    return new DxfRecord(type, tags, from, to, end);
  }

  /** -1 if there is none. */
  indexOf(code: number, from = this.from): number {
    const { codes } = this.tags;
    let index = from;
    while (index < this.to && codes[index] !== code) index++;
    this.tags.countReading(index - from);
    return index < this.to ? index : -1;
  }

  has(code: number): boolean {
    return this.indexOf(code) >= 0;
  }

  number(code: number, fallback = 0): number {
    const index = this.indexOf(code);
    return index < 0 ? fallback : this.tags.number(index, fallback);
  }

  /** As it is written, with its spaces and escapes. */
  text(code: number): string {
    const index = this.indexOf(code);
    return index < 0 ? '' : this.tags.text(index);
  }

  name(code: number): string {
    return unescaped(this.text(code)).trim();
  }

  /** A name or a handle as it is compared, since neither tells case. */
  key(code: number): string {
    return this.name(code).toUpperCase();
  }

  point(code: number, fallback = ORIGIN): Vec3 {
    const [x, y, z] = fallback;
    return [this.number(code, x), this.number(code + 10, y), this.number(code + 20, z)];
  }

  numbers(code: number): number[] {
    return this.indicesOf(code).map((index) => this.tags.number(index));
  }

  texts(code: number): string[] {
    return this.indicesOf(code).map((index) => this.tags.text(index));
  }

  points(code: number): Vec3[] {
    const { tags } = this;
    const valueAt = (index: number, wanted: number): number => (tags.codes[index] === wanted ? tags.number(index) : 0);
    return this.indicesOf(code).map((i) => [tags.number(i), valueAt(i + 1, code + 10), valueAt(i + 2, code + 20)]);
  }

  /** The stretches that each start with this code. */
  split(code: number): DxfRecord[] {
    return this.indicesOf(code).map((start, i, all) => this.slice(start, all[i + 1]));
  }

  /** From the first tag with this code and value. Empty if there is none. */
  after(code: number, value?: string): DxfRecord {
    return this.slice(this.find(code, value), this.to);
  }

  before(code: number, value?: string): DxfRecord {
    return this.slice(this.from, this.find(code, value));
  }

  slice(from: number, to = this.to): DxfRecord {
    return new DxfRecord(this.type, this.tags, from, to);
  }

  get embedded(): DxfRecord | undefined {
    const isThere = this.to < this.end && this.tags.codes[this.to] === EMBEDDED_OBJECT;
    return isThere ? DxfRecord.upTo('MTEXT', this.tags, this.to + 1, this.end) : undefined;
  }

  /** What an application has added. */
  extended(application: string): DxfRecord {
    const rest = this.slice(this.to, this.end).after(APPLICATION, application);
    return rest.slice(Math.min(rest.from + 1, rest.to)).before(APPLICATION);
  }

  indicesOf(code: number): number[] {
    const found: number[] = [];
    for (let i = this.indexOf(code); i >= 0; i = this.indexOf(code, i + 1)) found.push(i);
    this.tags.countReading(found.length * 32);
    return found;
  }

  private find(code: number, value?: string): number {
    let index = this.indexOf(code);
    while (index >= 0 && value !== undefined && this.tags.text(index).trim() !== value)
      index = this.indexOf(code, index + 1);
    const found = index < 0 ? this.to : index;
    this.tags.countReading(found - this.from);
    return found;
  }
}
