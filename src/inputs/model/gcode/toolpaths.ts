import type { Budget } from '../../../base/limits.js';
import { Growable } from '../common/growable.js';

/** One unbroken line of plastic. Sizes are millimetres. */
export interface Toolpath {
  /** Its points in the list that all paths share, from `start` up to `end`. */
  start: number;
  end: number;
  width: number;
  height: number;
  /** A tool's number, or for a change of colour one above those of all tools. */
  filament: number;
  /** A purge line, a skirt or a wipe tower. */
  isWaste: boolean;
}

export interface Toolpaths {
  /** The nozzle's x, y and z, which is the top of the line. */
  points: Float32Array;
  paths: Toolpath[];
}

const USUAL_WIDTH = 0.45;
const USUAL_HEIGHT = 0.2;
const [THINNEST_LAYER, THICKEST_LAYER] = [0.035, 1.25];
const [NARROWEST, WIDEST] = [0.1, 2.5];
/** A stated width that drifts by less than this share does not start a new path. */
const WIDTH_DRIFT = 0.25;
const RESERVED_POINTS = 2 ** 18;
/** With room for a path of its own. */
const BYTES_A_POINT = 96;

/** Collects the moves that lay plastic down, and works out the sizes that the slicer does not state. */
export class ToolpathRecorder {
  filament = 0;
  isWaste = false;
  statedWidth = 0;
  statedHeight = 0;
  /** The last one that was chosen, whatever its colour now is. */
  tool = 0;
  /** Whether M200 has made E a volume. */
  feedsVolume = false;
  readonly paths: Toolpath[] = [];
  private readonly points = new Growable(Float32Array);
  /** The paths with no stated width, and the E that each took for a millimetre. */
  private readonly unstated: { path: Toolpath; feed: number; tool: number | undefined }[] = [];
  private open: Toolpath | undefined;
  private length = 0;
  private fed = 0;
  private layerTop = 0;
  private layerHeight = USUAL_HEIGHT;

  constructor(private readonly budget: Budget) {}

  /** `fed` is in the unit of E. */
  extrude(from: Float64Array, x: number, y: number, z: number, fed: number): void {
    if (this.open?.width && Math.abs(this.statedWidth - this.open.width) > this.open.width * WIDTH_DRIFT) this.lift();
    if (!this.open) {
      const { statedWidth: width, filament, isWaste } = this;
      const start = this.points.length / 3;
      this.open = { start, end: start, width, height: this.heightAt(z), filament, isWaste };
      this.add(from[0], from[1], from[2]);
    }
    this.add(x, y, z);
    this.length += Math.sqrt((x - from[0]) ** 2 + (y - from[1]) ** 2);
    this.fed += fed;
    this.layerTop = z;
  }

  /** Ends the path. */
  lift(): void {
    const path = this.open;
    if (!path) return;
    path.end = this.points.length / 3;
    if (!path.width)
      this.unstated.push({ path, feed: this.fed / this.length, tool: this.feedsVolume ? undefined : this.tool });
    this.paths.push(path);
    this.open = undefined;
    this.length = 0;
    this.fed = 0;
  }

  /** `volumeOf` gives the cubic millimetres in a tool's unit of E. */
  finish(volumeOf: (tool: number) => number): Toolpaths {
    this.lift();
    for (const { path, feed, tool } of this.unstated) {
      // The section of a line is a rectangle with round sides.
      path.width = (feed * (tool === undefined ? 1 : volumeOf(tool))) / path.height + path.height * (1 - Math.PI / 4);
    }
    for (const path of this.paths) if (!(path.width >= NARROWEST && path.width <= WIDEST)) path.width = USUAL_WIDTH;
    // Priming and feeds that are out of step with the moves would make blobs.
    const usual = Float32Array.from(this.paths, ({ width }) => width).sort()[this.paths.length >> 1];
    if (!this.statedWidth) for (const path of this.paths) if (path.width > usual * 2) path.width = usual;
    return { points: this.points.view(), paths: this.paths };
  }

  private heightAt(z: number): number {
    const rise = z < this.layerTop - THINNEST_LAYER ? z : z - this.layerTop;
    if (rise > THINNEST_LAYER && rise < THICKEST_LAYER) this.layerHeight = rise;
    return this.statedHeight > 0 && this.statedHeight < WIDEST ? this.statedHeight : this.layerHeight;
  }

  private add(x: number, y: number, z: number): void {
    const count = this.points.length / 3;
    if (count % RESERVED_POINTS === RESERVED_POINTS - 1) {
      this.budget.check('triangles', count);
      this.budget.reserve(RESERVED_POINTS * BYTES_A_POINT + count * 12, 'toolpaths');
    }
    this.points.push(x);
    this.points.push(y);
    this.points.push(z);
  }
}
