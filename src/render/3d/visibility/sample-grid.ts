import { type Box, boxAt } from '../../../geometry/2d/box.js';
import type { Mat4 } from '../../../geometry/3d/mat4.js';
import { SUBPIXELS } from '../../kernels/constants.js';
import type { Workspace } from '../../kernels/host/workspace.js';
import type { Pass } from '../sampling.js';
import { type Facet, valueAt } from './facet.js';

export interface TileSamples {
  /** Their address. */
  samples: number;
  width: number;
  height: number;
  pass: Pass;
  tileFromStage: Mat4;
}

/** A tile's samples, written with no depth test. The depth is kept only for the lines and glass that come after. */
export class SampleGrid {
  readonly box: Box;
  /** Where each distinct sample lies in its pixel: a hair right and down, so that a tie follows the top-left rule. */
  readonly offsets: [number, number][];
  private readonly ids: Int32Array;
  private readonly depths: Float32Array;

  constructor(workspace: Workspace, { samples, width, height, pass }: Omit<TileSamples, 'tileFromStage'>) {
    this.box = boxAt(0, 0, width, height);
    this.offsets = Array.from({ length: pass.count }, (_, lane) => [
      pass.offsets[lane] / SUBPIXELS + 1e-6,
      pass.offsets[lane + 4] / SUBPIXELS + 1e-10,
    ]);
    this.depths = workspace.f32.subarray(samples / 4);
    this.ids = workspace.i32.subarray(samples / 4 + 4);
  }

  /** Gives one sample of each pixel from `first` to `last` to a facet. */
  fillRun({ id, depth }: Facet, lane: number, y: number, first: number, last: number): void {
    const [dx, dy] = this.offsets[lane];
    const end = lane === this.offsets.length - 1 ? 4 : lane + 1;
    for (let x = first; x <= last; x++) {
      for (let at = (y * this.box.right + x) * 8 + lane, left = end - lane; left > 0; left--, at++) {
        this.ids[at] = id;
        this.depths[at] = valueAt(depth, x + dx, y + dy);
      }
    }
  }

  /** Paints a facet over whatever is there, within a box of whole pixels. */
  paint(facet: Facet, within: Box = this.box): void {
    const { points } = facet;
    for (const [lane, [dx, dy]] of this.offsets.entries()) {
      const end = Math.min(within.bottom, Math.ceil(facet.bottom - dy));
      for (let y = Math.max(within.top, Math.ceil(facet.top - dy)); y < end; y++) {
        let left = Infinity;
        let right = -Infinity;
        for (let i = 0, from = points.length - 2; i < points.length; from = i, i += 2) {
          if (points[i + 1] <= y + dy === points[from + 1] <= y + dy) continue;
          const x =
            points[i] + ((y + dy - points[i + 1]) * (points[from] - points[i])) / (points[from + 1] - points[i + 1]);
          left = Math.min(left, x);
          right = Math.max(right, x);
        }
        this.fillRun(
          facet,
          lane,
          y,
          Math.max(within.left, Math.ceil(left - dx)),
          Math.min(within.right, Math.ceil(right - dx)) - 1,
        );
      }
    }
  }
}
