import { RequestError } from './errors.js';

const MIB = 2 ** 20;

/** Every adjustable limit: its default, the setting that changes it, and what it counts. */
export const LIMITS = {
  bodyBytes: { default: 128 * MIB, setting: 'RASTERD_MAX_BODY_BYTES', counts: 'bytes in the body' },
  unpackedBytes: { default: 512 * MIB, setting: 'RASTERD_MAX_UNPACKED_BYTES', counts: 'unpacked bytes' },
  fetches: { default: 100, setting: 'RASTERD_MAX_FETCHES', counts: 'URLs to fetch' },
  fetchedBytes: { default: 128 * MIB, setting: 'RASTERD_MAX_FETCHED_BYTES', counts: 'fetched bytes' },
  pixels: { default: 36e6, setting: 'RASTERD_MAX_PIXELS', counts: 'pixels' },
  imagePixels: { default: 256e6, setting: 'RASTERD_MAX_IMAGE_PIXELS', counts: 'pixels in images and textures' },
  triangles: { default: 20e6, setting: 'RASTERD_MAX_TRIANGLES', counts: 'triangles' },
  elements: { default: 500_000, setting: 'RASTERD_MAX_ELEMENTS', counts: 'elements' },
  depth: { default: 64, setting: 'RASTERD_MAX_DEPTH', counts: 'levels of nesting' },
  pathPoints: { default: 20e6, setting: 'RASTERD_MAX_PATH_POINTS', counts: 'points in paths' },
  overdraw: { default: 1_000, setting: 'RASTERD_MAX_OVERDRAW', counts: 'passes over the picture' },
  dashes: { default: 1e6, setting: 'RASTERD_MAX_DASHES', counts: 'dashes' },
  textLength: { default: 200_000, setting: 'RASTERD_MAX_TEXT_LENGTH', counts: 'characters of text' },
  graphNodes: { default: 2_000, setting: 'RASTERD_MAX_GRAPH_NODES', counts: 'graph nodes' },
  graphEdges: { default: 5_000, setting: 'RASTERD_MAX_GRAPH_EDGES', counts: 'graph edges' },
} as const;

export type LimitName = keyof typeof LIMITS;
export type Limits = Record<LimitName, number>;

/** What a walk of a document spends, and gives back if it is to be made again. */
export const WALK_LIMITS: LimitName[] = ['elements', 'textLength', 'pathPoints'];

export const DEFAULT_LIMITS = Object.fromEntries(
  Object.entries(LIMITS).map(([name, limit]) => [name, limit.default]),
) as Limits;

export function overLimit(limits: Limits, name: LimitName, value: number, how = ''): RequestError {
  const { setting, counts } = LIMITS[name];
  const detail = `${Math.ceil(value)} ${counts}${how} is over the limit of ${limits[name]}. ${setting} raises it.`;
  const isSize = name === 'bodyBytes' || name === 'unpackedBytes';
  return isSize ? new RequestError(413, 'body_too_large', detail) : new RequestError(422, 'limit_exceeded', detail);
}

/** A limit that no setting raises, because the method behind it stops being practical. */
export function overFixedLimit(counts: string, value: number, limit: number, advice = ''): RequestError {
  const detail = `${Math.ceil(value)} ${counts} is over the fixed limit of ${limit}. ${advice}`;
  return new RequestError(422, 'limit_exceeded', detail.trim());
}

/** Holds a process to its part of the memory budget. */
export interface MemoryGuard {
  /** Whether a request that holds little else could ever have this much. */
  couldHold(bytes: number): boolean;
  reserve(bytes: number, what: string): void;
}

export function overMemory(what: string, bytes: number, most: number): RequestError {
  const [needed, allowed] = [Math.ceil(bytes / MIB), Math.floor(most / MIB)];
  const detail = `The request needs at least ${needed} MiB of memory for ${what}, and one request may have ${allowed} MiB.`;
  return new RequestError(422, 'limit_exceeded', `${detail} RASTERD_MEMORY_BYTES raises it.`);
}

/** An indexed mesh with normals and texture coordinates, its copy in the kernels, and its projected vertices. */
const BYTES_A_TRIANGLE = 84;

/** What one request has used of each limit. Call it before the memory or time is spent. */
export class Budget {
  private readonly spent: Partial<Limits> = {};
  private checkMeshes: ((total: number) => void) | undefined;

  constructor(
    readonly limits: Limits = DEFAULT_LIMITS,
    private readonly memory?: MemoryGuard,
  ) {}

  /**
   * Call it just before allocating much. It returns once there is room for `bytes` more than the request holds now,
   * and refuses if there never can be. Nothing is given back, since what is held is measured. `what` is a noun phrase.
   */
  reserve(bytes: number, what: string): void {
    this.memory?.reserve(bytes, what);
  }

  couldHold(bytes: number): boolean {
    return this.memory?.couldHold(bytes) ?? true;
  }

  /** Counts the triangles of a mesh that is about to be made, and reserves what it takes to make and draw them. */
  spendMesh(triangles: number): void {
    this.spend('triangles', triangles);
    this.checkMeshes?.(this.spent.triangles as number);
    this.reserve(triangles * BYTES_A_TRIANGLE, 'meshes');
  }

  /** Refuses a single value over the limit. */
  check(name: LimitName, value: number): void {
    if (!(value <= this.limits[name])) throw overLimit(this.limits, name, value);
  }

  checkFrames(width: number, height: number, frames: number): void {
    const pixels = width * height * frames;
    const how = ` (${frames > 1 ? `${frames} frames of ` : ''}${width} by ${height})`;
    if (!(pixels <= this.limits.pixels)) throw overLimit(this.limits, 'pixels', pixels, how);
  }

  /** Layers that are alive together may hold four times the pixel limit. */
  checkLayers(pixels: number): void {
    const most = this.limits.pixels * 4;
    if (pixels <= most) return;
    const detail = `${pixels} pixels in nested layers is over the limit of ${most}. ${LIMITS.pixels.setting} raises it.`;
    throw new RequestError(422, 'limit_exceeded', detail);
  }

  /** Returns a function that gives back what has been spent of these limits since: for work that each frame redoes. */
  loan(names = Object.keys(LIMITS) as LimitName[]): () => void {
    const before = { ...this.spent };
    return () => {
      for (const name of names) this.spent[name] = before[name];
    };
  }

  /** While `work` runs, `check` sees all the triangles that it has asked for, before they are made. */
  async watchingMeshes<T>(check: (triangles: number) => void, work: () => Promise<T>): Promise<T> {
    const [outer, before] = [this.checkMeshes, this.spent.triangles ?? 0];
    this.checkMeshes = (total) => check(total - before);
    const result = await work();
    this.checkMeshes = outer;
    return result;
  }

  refunding<T>(names: LimitName[], work: () => T): T {
    const refund = this.loan(names);
    const result = work();
    refund();
    return result;
  }

  /** Runs `work` as if nothing of these limits had been spent, and then forgets what it has spent. */
  fromNothing(names: LimitName[], work: () => void): void {
    this.refunding(names, () => {
      for (const name of names) this.spent[name] = 0;
      work();
    });
  }

  spentOn(name: LimitName): number {
    return this.spent[name] ?? 0;
  }

  /** Adds to the request's running total, and refuses once that is over the limit. */
  spend(name: LimitName, amount: number): void {
    const total = (this.spent[name] ?? 0) + amount;
    this.check(name, total);
    this.spent[name] = total;
    if (name === 'unpackedBytes') this.reserve(amount, 'unpacked data');
  }
}
