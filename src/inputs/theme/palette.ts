// The one family of colours and type that `theme` in the query gives to every diagram and chart.
import type { ThemeName } from '../../../schemas/query.js';

/** Colours are opaque, in six hexadecimal digits. */
export interface Palette {
  background: string;
  /** A panel on the background, such as a group or a table's stripe. */
  surface: string;
  /** The outline of a panel, and grid lines. */
  border: string;
  text: string;
  mutedText: string;
  /** Edges and axes. */
  line: string;
  accent: string;
  /** The hue of things that have no colour. */
  neutral: string;
  /** For categories. The first is the accent. */
  series: string[];
  /** The share of a hue that is mixed into the background for a soft fill. */
  tint: number;
  fontFamily: string;
}

const fontFamily = 'sans-serif';

export const PALETTES: Record<ThemeName, Palette> = {
  light: {
    background: '#ffffff',
    surface: '#f7f8f9',
    border: '#d5dae1',
    text: '#172033',
    mutedText: '#526077',
    line: '#64748b',
    accent: '#3b6fe0',
    neutral: '#64748b',
    series: '#3b6fe0 #e8833a #1a9e8f #dc4b62 #8b5fd6 #d4a514 #2ba3d4 #62a339 #d666b0 #7b8799'.split(' '),
    tint: 0.13,
    fontFamily,
  },
  dark: {
    background: '#0f172a',
    surface: '#1b2336',
    border: '#364157',
    text: '#f1f5f9',
    mutedText: '#b0bccd',
    line: '#8b9bb4',
    accent: '#6c9bff',
    neutral: '#94a3b8',
    series: '#6c9bff #f5a25d #3cc7b4 #f4788b #b092f2 #e8c547 #5cc6f0 #8fcb66 #ec8fcd #9aa7ba'.split(' '),
    tint: 0.22,
    fontFamily,
  },
};
