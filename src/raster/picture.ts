import type { Rgba } from '../base/color.js';
import type { Framebuffer } from './framebuffer.js';
import type { Workspace } from './workspace.js';

/** What any kind of request becomes once it is understood: something of a known size that can draw its frames. */
export interface Picture {
  /** In device pixels. */
  width: number;
  height: number;
  background: Rgba;
  motion?: { frames: number; fps: number; loops: boolean };
  /** The buffer holds the background. */
  draw(buffer: Framebuffer, frame: number): Promise<void>;
  /** Line renderings have a vector form. */
  toSvg?(workspace: Workspace): Promise<string>;
}

export const scaledSide = (side: number, scale: number): number => Math.max(1, Math.round(side * scale));
