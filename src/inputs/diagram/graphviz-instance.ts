// One instance of Graphviz's WASM build. This is the only file that reaches past the library's public interface.
//
// Graphviz leaks, and keeps state in globals (random seeds, warnings already given, dangling pointers), so a second
// layout can differ from the first, or crash. A new instance takes longer than most layouts do; putting the memory
// back as it was takes a fraction of a millisecond.
import type { Viz } from '@viz-js/viz';

interface Emscripten {
  /** The build exports no view of its memory, but this indexes one with whatever it is given. */
  getValue(index: 'buffer', type: 'i8'): ArrayBuffer;
  _malloc(bytes: number): number;
  FS: { streams: { tty: { ops: { put_char(tty: unknown, byte: number | null): void; fsync(): void } } }[] };
}

const PROBE_BYTES = 2 ** 20;
const STANDARD_ERROR = 2;
const MOST_COMPLAINT_CHARACTERS = 1000;

/**
 * A style's arguments follow its name in memory, up to an empty string. For the border of a table or cell Graphviz
 * passes a bare constant, reads on through the constants after it, and loses the rest of the label. Each is paired
 * here with its neighbour, a message that we can do without.
 */
const UNENDED_STYLES = [
  ['dashed', 'limit on input amplification'],
  ['dotted', 'memory exhausted'],
];

/** The build draws a graph, so it is what meets this after an upgrade. */
const changed = (what: string): Error => new Error(`Graphviz's memory no longer has ${what} where it was.`);

export class GraphvizInstance {
  private readonly runtime: Emscripten;
  /** The memory at the start, up to the last byte that is not zero. */
  private readonly pristine: Buffer;
  private readonly byteLength: number;
  private readonly heapEndAt: number;
  private complaints = '';

  static async load(): Promise<GraphvizInstance> {
    const { instance } = await import('@viz-js/viz');
    // It takes hold of this function as it starts, to print a failed assertion that it also throws.
    const { error } = console;
    console.error = () => {};
    const starting = instance();
    console.error = error;
    return new GraphvizInstance(await starting);
  }

  private constructor(readonly viz: Viz) {
    this.runtime = (viz as Viz & { module: Emscripten }).module;
    const memory = this.memory();
    const words = new Uint32Array(memory.buffer);
    let end = words.length;
    while (end && !words[end - 1]) end--;
    const constants = memory.subarray(0, end * 4);
    for (const [style, neighbour] of UNENDED_STYLES) {
      const at = constants.indexOf(`${style}\0${neighbour}`);
      if (at < 0) throw changed(`the constant after "${style}"`);
      constants[at + style.length + 1] = 0;
    }
    this.pristine = Buffer.from(constants);
    this.byteLength = memory.length;
    this.heapEndAt = this.findHeapEnd();
    this.reset();
    // Left alone, it would print among the service's logs.
    this.runtime.FS.streams[STANDARD_ERROR].tty.ops = {
      put_char: (_, byte) => {
        this.complaints = this.complaints.slice(-MOST_COMPLAINT_CHARACTERS) + String.fromCharCode(byte ?? 10);
      },
      fsync() {},
    };
  }

  /** The last line on standard error. */
  lastComplaint(): string | undefined {
    return this.complaints.trim().split('\n').at(-1);
  }

  /** False if its memory has grown. Memory cannot shrink, so the instance is then better dropped. */
  reset(): boolean {
    const memory = this.memory();
    if (memory.length > this.byteLength) return false;
    memory.fill(0, this.pristine.length, memory.readUInt32LE(this.heapEndAt));
    memory.set(this.pristine);
    this.complaints = '';
    return true;
  }

  /**
   * Where the allocator notes how far it has ever reached: the largest address among the globals that a large
   * allocation changes. Clearing only that far saves touching 16 MB on every request.
   */
  private findHeapEnd(): number {
    let end = this.runtime._malloc(PROBE_BYTES) + PROBE_BYTES;
    let found: number | undefined;
    const memory = this.memory();
    for (let at = 0; at < this.pristine.length; at += 4) {
      const value = memory.readUInt32LE(at);
      if (value > end && value <= memory.length && value !== this.pristine.readUInt32LE(at)) [found, end] = [at, value];
    }
    if (found === undefined) throw changed('the end of the heap');
    return found;
  }

  private memory(): Buffer {
    return Buffer.from(this.runtime.getValue('buffer', 'i8'));
  }
}
