import { parseColor, type Rgba, TRANSPARENT } from '../base/color.js';
import type { Divide } from '../base/work-sharing.js';
import type { Affine } from '../geometry/2d/affine.js';
import type { DisplayList } from './2d/display-list.js';
import type { Framebuffer } from './framebuffer.js';
import type { Workspace } from './kernels/host/workspace.js';

export interface Motion {
  frames: number;
  fps: number;
  loops: boolean;
}

/** A place in a document, in device pixels of a page that counts from 0. */
export interface Anchor {
  page: number;
  x: number;
  y: number;
}

/** What a picture of a document knows besides its own page. */
export interface DocumentFacts {
  title: string;
  lang: string;
  /** Undefined if it is not cut into pages. */
  pageCount: number | undefined;
  /** Every page, if they are all to be written. Each can be drawn once, and then lets go of its layout. */
  pages?: Picture[];
  /** By id, for links within it. */
  anchors: Map<string, Anchor>;
  headings: { level: number; title: string; anchor: Anchor }[];
}

export type LengthUnit = 'micron' | 'millimeter' | 'centimeter' | 'meter' | 'inch' | 'foot';

/** How a line drawing of a model is measured. */
export interface Measures {
  /** To the model's own lengths, with y up. */
  modelFromDevice: Affine;
  unit: LengthUnit | undefined;
  /** The size of a device pixel on paper, in millimetres. */
  paperPixel: number;
}

/** What any kind of request becomes once it is understood. Each frame is a display list, over a shaded world if it has one. */
export interface Picture {
  /** In device pixels. */
  width: number;
  height: number;
  /** The exact size of a printed page, in CSS pixels. */
  paper?: { width: number; height: number };
  background: Rgba;
  motion?: Motion;
  /** Called once, before any frame. What it allocates lasts until the last. */
  prepare?(workspace: Workspace): Promise<void>;
  /** Runs the 3D pipeline. The buffer holds the background. `divide` may be used once, on parts that nothing then reads. */
  shade?(buffer: Framebuffer, frame: number, divide?: Divide): Promise<void>;
  /** Roughly how long that takes for a frame, in milliseconds. */
  shadingMs?: number;
  /** Whether `shade` uses `divide`. */
  isDivisible?: boolean;
  displayList(frame: number): DisplayList;
  /** It is a still line rendering, which `Accept` may ask for as SVG. */
  isLinework?: boolean;
  /** Set on a line drawing of a model, which can be written as DXF. It is called after `prepare`. */
  measures?(): Measures;
  document?: DocumentFacts;
  /** For screen readers, in a format that can hold it. */
  description?: { title?: string; text?: string };
}

export const scaledSide = (side: number, scale: number): number => Math.max(1, Math.round(side * scale));

export const backgroundOf = (text: string | undefined): Rgba =>
  text === undefined || text === 'none' ? TRANSPARENT : parseColor(text, '/background');
