import { packPremultiplied, type Rgba, TRANSPARENT } from '../base/color.js';
import type { Parts } from '../base/work-sharing.js';
import { type Box, shift } from '../geometry/2d/box.js';
import type { Workspace } from './kernels/host/workspace.js';
import { LAYOUTS } from './kernels/layouts.js';

/** Pixels as the encoder takes them: straight alpha, or none. */
export interface RawImage {
  width: number;
  height: number;
  channels: 3 | 4;
  data: Uint8Array;
}

/** An image, and what was learnt in making it. */
export interface FinishedImage extends RawImage {
  isBlank: boolean;
  /** Whether any pixel was not opaque, even if it has since been put on white. */
  hadAlpha: boolean;
}

/** Premultiplied sRGB pixels in a workspace, covering a box of device space. It is cleared when it is made, unless a recording is to do that. */
export class Framebuffer {
  readonly width: number;
  readonly height: number;
  /** The kernels' handle. */
  readonly surface: number;
  readonly pixels: number;
  /** Premultiplied. */
  readonly background: number;

  constructor(
    readonly workspace: Workspace,
    public box: Box,
    background: Rgba = TRANSPARENT,
    isCleared = true,
  ) {
    const { kernels } = workspace;
    this.width = box.right - box.left;
    this.height = box.bottom - box.top;
    this.surface = kernels.newSurface(box.left, box.top, this.width, this.height);
    this.pixels = kernels.surfacePixels(this.surface);
    this.background = packPremultiplied(background);
    if (isCleared) this.clear();
  }

  private get count(): number {
    return this.width * this.height;
  }

  clear(): void {
    this.workspace.kernels.clearPixels(this.pixels, this.count, this.background);
  }

  moveBy(dx: number, dy: number): void {
    this.box = shift(this.box, dx, dy);
    this.workspace.kernels.moveSurface(this.surface, this.box.left, this.box.top);
  }

  /** Copies all of `source`, which must fit, with its corner this far from this buffer's. */
  paste(source: Framebuffer, x: number, y: number): void {
    for (let row = 0; row < source.height; row++) {
      const from = source.pixels + row * source.width * 4;
      this.workspace.u8.copyWithin(this.pixels + ((y + row) * this.width + x) * 4, from, from + source.width * 4);
    }
  }

  /** Boxes of this buffer, for threads to draw apart. */
  partsAt(boxes: readonly Box[]): Parts {
    const eachRow = ({ left, top, right, bottom }: Box, copy: (row: Uint8Array, offset: number) => void): void => {
      const rowBytes = (right - left) * 4;
      for (let y = top; y < bottom; y++) {
        const start = this.pixels + ((y - this.box.top) * this.width + left - this.box.left) * 4;
        copy(this.workspace.u8.subarray(start, start + rowBytes), (y - top) * rowBytes);
      }
    };
    return {
      count: boxes.length,
      layout: boxes,
      read(index) {
        const box = boxes[index];
        const pixels = new Uint8Array((box.right - box.left) * (box.bottom - box.top) * 4);
        eachRow(box, (row, offset) => pixels.set(row, offset));
        return pixels;
      },
      write: (index, pixels) =>
        eachRow(boxes[index], (row, offset) => row.set(pixels.subarray(offset, offset + row.length))),
    };
  }

  isBlank(): boolean {
    return Boolean(this.workspace.kernels.isBlank(this.pixels, this.count, this.background));
  }

  /** One word a pixel, red lowest. */
  words(): Int32Array {
    return this.workspace.i32.subarray(this.pixels / 4, this.pixels / 4 + this.count);
  }

  /**
   * Converts the pixels in place, and returns a view that holds until the workspace next allocates. A recording may
   * `supply` the pixels instead, band by band.
   */
  finish(
    isOnWhite = false,
    supply = (): void => this.workspace.kernels.addToOutput(this.pixels, this.count),
  ): FinishedImage {
    const { workspace, width, height } = this;
    const output = workspace.kernels.beginOutput(this.pixels, this.background, isOnWhite);
    supply();
    const { fields } = LAYOUTS.ImageOutput;
    const field = (name: keyof typeof fields): number => workspace.i32[(output + fields[name][0]) / 4];
    const channels = field('channels') as 3 | 4;
    const data = workspace.u8.subarray(this.pixels, this.pixels + this.count * channels);
    return { width, height, channels, data, isBlank: field('isBlank') !== 0, hadAlpha: field('hasAlpha') !== 0 };
  }

  /** Plays what `record` records for this buffer. */
  paint(record: () => void): void {
    const { kernels } = this.workspace;
    const mark = kernels.mark();
    kernels.beginRecording(this.surface);
    record();
    kernels.endRecording(false);
    kernels.release(mark);
  }
}
