import type { Blend } from '../materials/layers.js';

export const normal: Blend = (top) => top;
const add: Blend = (top, under) => top + under;
const burn: Blend = (top, under) => (top > 0 ? 1 - Math.min(1, (1 - under) / top) : 0);
const dodge: Blend = (top, under) => (top < 1 ? under / (1 - top) : Math.sign(under));
const hardLight: Blend = (top, under) => (top < 0.5 ? 2 * top * under : 1 - 2 * (1 - top) * (1 - under));

/** In the order of their numbers, by the names that version 6 has for them. Those that mix channels have no function. */
const MODES: [name: string, blend?: Blend][] = [
  ['translucent', normal],
  ['add', add],
  ['modulate', (top, under) => top * under],
  ['modulate2', (top, under) => 2 * top * under],
  ['over', normal],
  ['normal', normal],
  ['dissolve', normal],
  ['darken', Math.min],
  ['colorburn', burn],
  ['linearburn', (top, under) => top + under - 1],
  ['darkercolor'],
  ['lighten', Math.max],
  ['screen', (top, under) => top + under - top * under],
  ['colordodge', dodge],
  ['lineardodge', add],
  ['lightercolor'],
  ['softlight', (top, under) => under + (2 * top - 1) * (top < 0.5 ? under * (1 - under) : Math.sqrt(under) - under)],
  ['hardlight', hardLight],
  ['vividlight', (top, under) => (top < 0.5 ? burn(2 * top, under) : dodge(2 * top - 1, under))],
  ['linearlight', (top, under) => under + 2 * top - 1],
  ['pinlight', (top, under) => (top < 0.5 ? Math.min(under, 2 * top) : Math.max(under, 2 * top - 1))],
  ['hardmix', (top, under) => Number(top + under >= 1)],
  ['difference', (top, under) => Math.abs(top - under)],
  ['exclusion', (top, under) => top + under - 2 * top * under],
  ['subtract', (top, under) => under - top],
  ['divide', (top, under) => (top > 0 ? under / top : 1)],
  ['hue'],
  ['saturation'],
  ['color'],
  ['luminosity'],
  ['overlay', (top, under) => hardLight(under, top)],
];

export const blendOf = (mode: number | string): Blend | undefined =>
  (typeof mode === 'number' ? MODES[mode] : MODES.find(([name]) => name === mode.toLowerCase()))?.[1];
