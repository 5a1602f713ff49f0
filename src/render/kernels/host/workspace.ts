// The framebuffer pool. A lease is a whole kernel instance, so two requests never share memory that is in use.
import { readFileSync } from 'node:fs';
import { type Budget, overFixedLimit } from '../../../base/limits.js';
import { packageFile } from '../../../base/package.js';
import type { Kernels } from '../exports.js';

/** The kernels are built for a page less than 2 GiB. */
const MOST_BYTES = 2 ** 31 - 2 ** 16;
/** WASM memory never shrinks, so a workspace that has grown past this is dropped instead of pooled. */
const MOST_POOLED_BYTES = 160 * 2 ** 20;
const MOST_POOLED = 2;
const MOST_SCRATCH_BYTES = 16 * 2 ** 20;

const compiled = new WebAssembly.Module(readFileSync(packageFile('dist/kernels.wasm')));

type Numbers = Uint8Array | Int32Array | Uint32Array | Float32Array | Float64Array;

function refusePoints(most: number): never {
  throw overFixedLimit('points in one flattened path', most + 1, most, 'Split it into several elements.');
}

/** The kernels and their memory. Any allocation may detach views of it, so fetch a view where it is used. */
export class Workspace {
  /** Of the request that has the lease. */
  budget: Budget | undefined;
  readonly kernels = new WebAssembly.Instance(compiled, {
    memory: { beforeGrowing: (more: number, total: number) => this.beforeGrowing(more, total) },
    dash: { spendDashes: (count: number) => this.budget?.spend('dashes', count) },
    list: { refusePoints },
  }).exports as unknown as Kernels;
  private bytes = new Uint8Array(0);
  private text = Buffer.alloc(0);
  private words = new Int32Array(0);
  private floats = new Float32Array(0);
  private doubles = new Float64Array(0);

  private beforeGrowing(more: number, total: number): void {
    this.budget?.reserve(more, 'pixels, layers and meshes');
    if (!(total < MOST_BYTES))
      throw overFixedLimit(
        'bytes of working memory',
        total,
        MOST_BYTES,
        'Send less geometry, or ask for fewer pixels.',
      );
  }

  get u8(): Uint8Array {
    if (!this.bytes.length) this.bytes = new Uint8Array(this.kernels.memory.buffer);
    return this.bytes;
  }

  get i32(): Int32Array {
    if (!this.words.length) this.words = new Int32Array(this.kernels.memory.buffer);
    return this.words;
  }

  get f32(): Float32Array {
    if (!this.floats.length) this.floats = new Float32Array(this.kernels.memory.buffer);
    return this.floats;
  }

  get f64(): Float64Array {
    if (!this.doubles.length) this.doubles = new Float64Array(this.kernels.memory.buffer);
    return this.doubles;
  }

  /** Writes as much of a text as fits in `room`, as UTF-8, and gives its bytes. */
  writeText(text: string, address: number, room: number): number {
    if (!this.text.length) this.text = Buffer.from(this.kernels.memory.buffer);
    return this.text.write(text, address, room);
  }

  /** Copies numbers in, and returns their address; nothing is at address 0. */
  upload(values: Numbers | undefined): number {
    if (!values) return 0;
    const address = this.kernels.allocate(values.byteLength);
    this.u8.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), address);
    return address;
  }

  /** Frees whatever `work` allocates. */
  scoped<T>(work: () => T): T {
    const mark = this.kernels.mark();
    const result = work();
    this.kernels.release(mark);
    return result;
  }
}

export interface PoolStats {
  hits: number;
  misses: number;
  /** Held by idle workspaces. */
  bytes: number;
}

const idle: Workspace[] = [];
let hits = 0;
let misses = 0;

/** Lends a workspace until `work` has settled, which is after the encoder has read its pixels. */
export async function withWorkspace<T>(budget: Budget, work: (workspace: Workspace) => Promise<T> | T): Promise<T> {
  if (idle.length) hits++;
  else misses++;
  const workspace = idle.pop() ?? new Workspace();
  workspace.budget = budget;
  const result = await work(workspace);
  // One that failed is not returned: a kernel that stopped midway may have left its scratch rows dirty.
  workspace.kernels.releaseAll();
  if (workspace.u8.length <= MOST_POOLED_BYTES && idle.length < MOST_POOLED) idle.push(workspace);
  return result;
}

let scratch: Workspace | undefined;

/** For short work on paths outside a lease. Nothing that it allocates lasts. */
export function withScratch<T>(budget: Budget | undefined, work: (workspace: Workspace) => T): T {
  const workspace = scratch ?? new Workspace();
  scratch = undefined;
  workspace.budget = budget;
  const result = work(workspace);
  workspace.budget = undefined;
  workspace.kernels.releaseAll();
  if (workspace.u8.length <= MOST_SCRATCH_BYTES) scratch = workspace;
  return result;
}

export function emptyPool(): void {
  idle.length = 0;
}

export function poolStats(): PoolStats {
  return { hits, misses, bytes: idle.reduce((sum, workspace) => sum + workspace.u8.length, 0) };
}
