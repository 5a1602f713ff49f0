import { parseColor, type Rgba, TRANSPARENT } from '../base/color.js';
import type { DisplayList } from './2d/display-list.js';
import type { Framebuffer } from './framebuffer.js';
import type { Workspace } from './workspace.js';

export interface Motion {
  frames: number;
  fps: number;
  loops: boolean;
}

/** What any kind of request becomes once it is understood. Each frame is a display list, over a shaded world if it has one. */
export interface Picture {
  /** In device pixels. */
  width: number;
  height: number;
  background: Rgba;
  motion?: Motion;
  /** Called once, before any frame. What it allocates lasts until the last. */
  prepare?(workspace: Workspace): Promise<void>;
  /** Runs the 3D pipeline. The buffer holds the background. */
  shade?(buffer: Framebuffer, frame: number): Promise<void>;
  displayList(frame: number): DisplayList;
  /** It is a still line rendering, which `Accept` may ask for as SVG. */
  isLinework?: boolean;
}

export const scaledSide = (side: number, scale: number): number => Math.max(1, Math.round(side * scale));

export const backgroundOf = (text: string | undefined): Rgba =>
  text === undefined || text === 'none' ? TRANSPARENT : parseColor(text, '/background');
