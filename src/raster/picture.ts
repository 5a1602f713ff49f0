import { parseColor, type Rgba, TRANSPARENT } from '../base/color.js';
import type { Framebuffer } from './framebuffer.js';
import type { Workspace } from './workspace.js';

/** What any kind of request becomes once it is understood: something of a known size that can draw its frames. */
export interface Picture {
  /** In device pixels. */
  width: number;
  height: number;
  background: Rgba;
  motion?: { frames: number; fps: number; loops: boolean };
  /** Called once, before any frame. What it allocates lasts until the last. */
  prepare?(workspace: Workspace): Promise<void>;
  /** The buffer holds the background. */
  draw(buffer: Framebuffer, frame: number): Promise<void>;
  /** Line renderings have a vector form. */
  toSvg?(): Promise<string>;
}

export const scaledSide = (side: number, scale: number): number => Math.max(1, Math.round(side * scale));

export const backgroundOf = (text: string | undefined): Rgba =>
  text === undefined || text === 'none' ? TRANSPARENT : parseColor(text, '/background');
