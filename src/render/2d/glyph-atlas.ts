// Keeps each glyph of each size: a small one as a stencil, and a larger one as its untangled outline.

import { cached } from '../../base/cached.js';
import { BLACK, packPremultiplied } from '../../base/color.js';
import { type Affine, maxStretch, multiply, scaling } from '../../geometry/2d/affine.js';
import { type Box, EVERYWHERE, inflate, isEmpty, roundOut, transformBox } from '../../geometry/2d/box.js';
import { addFill, SMOOTH_TOLERANCE, setPathView, uploadPath } from '../../geometry/2d/polygons.js';
import type { Outline } from '../../text/glyph-run.js';
import { Framebuffer } from '../framebuffer.js';
import { Blend } from '../kernels/constants.js';
import type { Workspace } from '../kernels/host/workspace.js';
import type { Lettering } from './display-list.js';

const TEXELS_A_PIXEL = 4;
/** Larger letters are quicker to fill than to average. In pixels to an em. */
const LARGEST_SIZE = 40;
/** A run's plane takes four bytes a pixel. */
const LONGEST_RUN = 2048;
/** The kernels untangle nothing larger whole. */
const LARGEST_KEPT_SIDE = 256;
const ATLAS_BYTES = 2 ** 21;
const BYTES_AN_ENTRY = 500;

/** The glyphs of one form under one transform. */
interface Size {
  key: string;
  form: string;
  pixelsFromEm: Affine;
  addresses: Map<Outline, number>;
}

/** About the glyph's origin. It has a pixel to spare, since the ends of chords are pushed out. */
export const keptBoxOf = ({ hull }: Outline, [a, b, c, d]: Affine): Box =>
  inflate(roundOut(transformBox([a, b, c, d, 0, 0], hull)), 1);

/** Like a glyph's outline, what is made of it outlasts the request. All are dropped when they would fill an atlas. */
const kept = { bytes: 0, bySize: new Map<string, WeakMap<Outline, Uint8Array>>() };

function keep(size: string, outline: Outline, stencil: Uint8Array): void {
  kept.bytes += stencil.length + BYTES_AN_ENTRY;
  if (kept.bytes > ATLAS_BYTES) Object.assign(kept, { bytes: 0, bySize: new Map() });
  else cached(kept.bySize, size, () => new WeakMap()).set(outline, stencil);
}

export class GlyphAtlas {
  private readonly atlas: number;
  private used = 0;
  private readonly sizes = new Map<string, Size>();
  private lastSize: Size | undefined;

  constructor(private readonly workspace: Workspace) {
    this.atlas = workspace.kernels.allocate(ATLAS_BYTES);
  }

  /** The address of each glyph's stencil, or undefined if the run is better filled by its outlines. */
  stencilsOf({ run: { glyphs }, deviceFromEm: m }: Lettering, { left, top, right, bottom }: Box): number[] | undefined {
    if (maxStretch(m) > LARGEST_SIZE || Math.max(right - left, bottom - top) > LONGEST_RUN) return undefined;
    const size = this.sizeOf(m, 'stencil');
    const addresses: number[] = [];
    for (const { outline } of glyphs) {
      const address =
        size.addresses.get(outline) ??
        this.store(size, outline, (at, room) => this.cutStencil(outline, size.pixelsFromEm, at, room));
      if (!address) return undefined;
      addresses.push(address);
    }
    return addresses;
  }

  /** For each glyph, the address of its untangled outline, which starts at the corner of `keptBoxOf`; or 0. */
  outlinesOf({ run: { glyphs }, deviceFromEm: m }: Lettering): ReadonlyMap<Outline, number> {
    const size = this.sizeOf(m, 'outline');
    for (const { outline } of glyphs)
      if (!size.addresses.has(outline))
        this.store(size, outline, (at, room) => this.untangle(outline, size.pixelsFromEm, at, room));
    return size.addresses;
  }

  private sizeOf([a, b, c, d]: Affine, form: string): Size {
    const last = this.lastSize;
    const m = last?.pixelsFromEm;
    if (last?.form === form && m?.[0] === a && m[1] === b && m[2] === c && m[3] === d) return last;
    const key = `${form} ${a} ${b} ${c} ${d}`;
    this.lastSize = cached(this.sizes, key, () => ({
      key,
      form,
      pixelsFromEm: [a, b, c, d, 0, 0],
      addresses: new Map(),
    }));
    return this.lastSize;
  }

  /** `make` writes at an address, and gives the bytes; or 0, if they would not fit in `room`. Gives the address, or 0. */
  private store({ key, addresses }: Size, outline: Outline, make: (address: number, room: number) => number): number {
    const { workspace } = this;
    const [address, room] = [this.atlas + this.used, ATLAS_BYTES - this.used];
    const known = kept.bySize.get(key)?.get(outline);
    const bytes = known ? (known.length <= room ? known.length : 0) : workspace.scoped(() => make(address, room));
    if (bytes && known) workspace.u8.set(known, address);
    else if (bytes) keep(key, outline, workspace.u8.slice(address, address + bytes));
    this.used += bytes;
    addresses.set(outline, bytes && address);
    return bytes && address;
  }

  private cutStencil(outline: Outline, pixelsFromEm: Affine, address: number, room: number): number {
    const { workspace } = this;
    const texelsFromEm = multiply(scaling(TEXELS_A_PIXEL), pixelsFromEm);
    const box = inflate(roundOut(transformBox(texelsFromEm, outline.hull)), TEXELS_A_PIXEL);
    const [width, height] = [box.right - box.left, box.bottom - box.top];
    const bytes = width * height < ATLAS_BYTES ? workspace.kernels.stencilBytes(width, height) : Infinity;
    if (bytes > room) return 0;
    const buffer = new Framebuffer(workspace, box);
    buffer.paint(() => {
      workspace.kernels.useSolid(packPremultiplied(BLACK));
      workspace.kernels.setBlend(Blend.Normal, 255);
      this.flatten(outline, texelsFromEm, buffer.surface, box);
      workspace.kernels.fillPolygons(false);
    });
    workspace.kernels.cutStencil(buffer.surface, address);
    return bytes;
  }

  private untangle(outline: Outline, pixelsFromEm: Affine, address: number, room: number): number {
    const box = keptBoxOf(outline, pixelsFromEm);
    if (!(Math.max(box.right - box.left, box.bottom - box.top) <= LARGEST_KEPT_SIDE) || isEmpty(box)) return 0;
    this.flatten(outline, pixelsFromEm, 0, box);
    return this.workspace.kernels.keepPolygons(address, room);
  }

  private flatten({ path }: Outline, transform: Affine, surface: number, box: Box): void {
    const { workspace } = this;
    workspace.kernels.setTarget(surface, 0, box.left, box.top, box.right, box.bottom);
    setPathView(workspace, { transform, visible: EVERYWHERE, tolerance: SMOOTH_TOLERANCE / maxStretch(transform) });
    workspace.kernels.beginPolygons();
    addFill(workspace, path, uploadPath(workspace, path));
  }
}
