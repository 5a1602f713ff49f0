// Keeps a stencil for each glyph of each size while one display list is painted. The kernels' `stencils.ts` reads them.

import { type Affine, maxStretch, multiply, scaling } from '../../geometry/2d/affine.js';
import { type Box, inflate, roundOut, transformBox } from '../../geometry/2d/box.js';
import type { Path } from '../../geometry/2d/path.js';
import type { Outline } from '../../text/glyph-run.js';
import { Framebuffer } from '../framebuffer.js';
import type { Workspace } from '../workspace.js';
import type { Lettering } from './display-list.js';

const TEXELS_A_PIXEL = 4;
/** Larger letters are quicker to fill than to average. In pixels to an em. */
const LARGEST_SIZE = 40;
/** A run's plane takes four bytes a pixel. */
const LONGEST_RUN = 2048;
const ATLAS_BYTES = 2 ** 21;

/** Fills an outline, transformed, with an opaque paint. */
type Fill = (outline: Path, bufferFromOutline: Affine, buffer: Framebuffer) => void;

export class Stencils {
  private readonly atlas: number;
  private used = 0;
  private readonly bySize = new Map<string, Map<Outline, number>>();

  constructor(
    private readonly workspace: Workspace,
    private readonly fill: Fill,
  ) {
    this.atlas = workspace.kernels.allocate(ATLAS_BYTES);
  }

  /** The address of each glyph's stencil, or undefined if the run is better filled as a path. */
  of(
    { run: { glyphs }, deviceFromEm: [a, b, c, d] }: Lettering,
    { left, top, right, bottom }: Box,
  ): number[] | undefined {
    if (maxStretch([a, b, c, d, 0, 0]) > LARGEST_SIZE || Math.max(right - left, bottom - top) > LONGEST_RUN)
      return undefined;
    const size = `${a} ${b} ${c} ${d}`;
    const known = this.bySize.get(size) ?? new Map<Outline, number>();
    this.bySize.set(size, known);
    const addresses: number[] = [];
    for (const { outline } of glyphs) {
      let address = known.get(outline);
      if (!address) {
        address = this.cut(outline, multiply(scaling(TEXELS_A_PIXEL), [a, b, c, d, 0, 0]));
        if (!address) return undefined;
        known.set(outline, address);
      }
      addresses.push(address);
    }
    return addresses;
  }

  private cut({ path, hull }: Outline, texelsFromEm: Affine): number | undefined {
    const { workspace } = this;
    const box = inflate(roundOut(transformBox(texelsFromEm, hull)), TEXELS_A_PIXEL);
    const [width, height] = [box.right - box.left, box.bottom - box.top];
    const bytes = width * height < ATLAS_BYTES ? workspace.kernels.stencilBytes(width, height) : Infinity;
    if (this.used + bytes > ATLAS_BYTES) return undefined;
    const address = this.atlas + this.used;
    this.used += bytes;
    workspace.scoped(() => {
      const buffer = new Framebuffer(workspace, box);
      this.fill(path, texelsFromEm, buffer);
      workspace.kernels.cutStencil(buffer.surface, address);
    });
    return address;
  }
}
