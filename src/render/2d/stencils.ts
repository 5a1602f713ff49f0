// Keeps a stencil for each glyph of each size. The kernels' `stencils.ts` reads them.

import { cached } from '../../base/cached.js';
import { BLACK, packPremultiplied } from '../../base/color.js';
import { type Affine, maxStretch, multiply, scaling } from '../../geometry/2d/affine.js';
import { type Box, EVERYWHERE, inflate, roundOut, transformBox } from '../../geometry/2d/box.js';
import type { Path } from '../../geometry/2d/path.js';
import { addFill, SMOOTH_TOLERANCE, setPathView, uploadPath } from '../../geometry/2d/polygons.js';
import type { Outline } from '../../text/glyph-run.js';
import { Framebuffer } from '../framebuffer.js';
import { Blend } from '../kernels/constants.js';
import type { Workspace } from '../workspace.js';
import type { Lettering } from './display-list.js';

const TEXELS_A_PIXEL = 4;
/** Larger letters are quicker to fill than to average. In pixels to an em. */
const LARGEST_SIZE = 40;
/** A run's plane takes four bytes a pixel. */
const LONGEST_RUN = 2048;
const ATLAS_BYTES = 2 ** 21;
const BYTES_AN_ENTRY = 500;

function fillOutline(path: Path, transform: Affine, buffer: Framebuffer): void {
  const { workspace, surface, box } = buffer;
  const { kernels } = workspace;
  buffer.paint(() => {
    kernels.useSolid(packPremultiplied(BLACK));
    kernels.setTarget(surface, 0, box.left, box.top, box.right, box.bottom);
    kernels.setBlend(Blend.Normal, 255);
    setPathView(workspace, { transform, visible: EVERYWHERE, tolerance: SMOOTH_TOLERANCE / maxStretch(transform) });
    kernels.beginPolygons();
    addFill(workspace, path, uploadPath(workspace, path));
    kernels.fillPolygons(false);
  });
}

/** Like its outline, a glyph's stencil outlasts the request. All are dropped when they would fill an atlas. */
const kept = { bytes: 0, bySize: new Map<string, WeakMap<Outline, Uint8Array>>() };

function keep(size: string, outline: Outline, stencil: Uint8Array): void {
  kept.bytes += stencil.length + BYTES_AN_ENTRY;
  if (kept.bytes > ATLAS_BYTES) Object.assign(kept, { bytes: 0, bySize: new Map() });
  else cached(kept.bySize, size, () => new WeakMap()).set(outline, stencil);
}

export class Stencils {
  private readonly atlas: number;
  private used = 0;
  private readonly bySize = new Map<string, Map<Outline, number>>();

  constructor(private readonly workspace: Workspace) {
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
        address = this.cut(outline, size, multiply(scaling(TEXELS_A_PIXEL), [a, b, c, d, 0, 0]));
        if (!address) return undefined;
        known.set(outline, address);
      }
      addresses.push(address);
    }
    return addresses;
  }

  private cut(outline: Outline, size: string, texelsFromEm: Affine): number | undefined {
    const { workspace } = this;
    const box = inflate(roundOut(transformBox(texelsFromEm, outline.hull)), TEXELS_A_PIXEL);
    const [width, height] = [box.right - box.left, box.bottom - box.top];
    const bytes = width * height < ATLAS_BYTES ? workspace.kernels.stencilBytes(width, height) : Infinity;
    if (this.used + bytes > ATLAS_BYTES) return undefined;
    const address = this.atlas + this.used;
    this.used += bytes;
    const known = kept.bySize.get(size)?.get(outline);
    if (known) workspace.u8.set(known, address);
    else {
      workspace.scoped(() => {
        const buffer = new Framebuffer(workspace, box);
        fillOutline(outline.path, texelsFromEm, buffer);
        workspace.kernels.cutStencil(buffer.surface, address);
      });
      keep(size, outline, workspace.u8.slice(address, address + bytes));
    }
    return address;
  }
}
