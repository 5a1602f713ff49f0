// What the service and the chart engine say to each other. The engine runs in a realm of its own: see realm.ts.
import type { Budget } from '../../base/limits.js';
import type { Clock } from '../../base/zoned-date.js';
import type { Path } from '../../geometry/2d/path.js';
import type { PathView, Polygons } from '../../geometry/2d/polygons.js';
import type { StrokeStyle } from '../../geometry/2d/stroke.js';
import type { Palette } from '../theme/palette.js';
import type { Locale } from './locale.js';

export type Language = 'Vega-Lite' | 'Vega';
export type ConfigLanguage = 'Chart.js' | 'ECharts';
export type Fields = Record<string, unknown>;

/** The service's side. Fonts are given as CSS's `font`. */
export interface Host {
  budget: Budget;
  clock: Clock;
  /** Whether the query says what time it is. */
  hasNow: boolean;
  /** The query's, if it names one. */
  locale: Locale | undefined;
  warn(code: string, message: string): void;
  /** Refuses more than a data set may have, and reserves memory. Each of what is counted costs `weight` rows. */
  spendRows(count: number, counts: string, weight?: number): void;
  refuseCount(counts: string, count: number, limit: number, advice: string): never;
  /** Warns of a colour that the SVG reader would pass over, as a browser does. */
  checkColor(text: string): void;
  textWidth(text: string, font: string): number;
  textOutline(text: string, font: string): Path;
  /** Of a path, or with a style of its stroke. */
  polygonsOf(path: Path, view: PathView, style?: StrokeStyle): Polygons;
  /** Undefined for any other URL. */
  /** Of a data URI or a listed URL. Each gives undefined, with a warning, if that cannot be had. */
  textAt(url: string): string | undefined;
  imageSize(url: string): Promise<{ width: number; height: number } | undefined>;
  pngDataUri(pixels: Uint8ClampedArray, width: number, height: number): Promise<string>;
  atob(text: string): string;
  btoa(text: string): string;
}

export interface ChartJob {
  spec: Fields;
  language: Language;
  /** JSON of the configuration that lies under the spec's own. */
  config: string;
  /** Whether that is a theme of ours, which is taken in place of one that the spec names for its page. */
  isThemed: boolean;
  /** The image that was asked for. Its sides are also what a size of "container" stands for. */
  container: { width?: number; height?: number; scale?: number };
}

/** The symbols of a dense mark: the x and y of each, and the index of its style. */
export interface Stamps {
  points: Float64Array;
  styles: Uint32Array;
}

/** Begins the link of a symbol that stands for all of its style. The indices of its mark and of the style follow. */
export const STAMP_LINK = 'stamp:';

export interface DrawnChart {
  /** With no background. */
  svg: string;
  stamps: Stamps[];
  background: string;
  /** Whether any mark of the spec's own has an item, as axes and legends do not count. */
  hasMarks: boolean;
  /** The first data URL that was not opened. */
  unopenedUrl: string | undefined;
}

/** For Chart.js and ECharts. All of it is made by the realm's own `parseJson`. */
export interface ConfigJob {
  config: Fields;
  width: number;
  height: number;
  palette?: Palette;
  ramp?: Record<'faint' | 'accent' | 'deep', string>;
}

export interface DrawnConfig {
  /** With no plain background. */
  svg: string;
}

export interface Engine<Job = ChartJob, Drawn = DrawnChart> {
  /** The realm's own, so that a spec holds none of the service's objects. */
  parseJson(text: string): unknown;
  draw(job: Job, host: Host): Promise<Drawn>;
  /** Whether nothing is left of the charts that it has drawn. */
  isReusable(): boolean;
}

export const isFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Keys under which a spec holds its data, which may be large and is not the spec's own wording. */
export const DATA_KEYS = ['values', 'datasets'];
