// The parts of Vega that its typings leave out. Its version is pinned, and scripts/chart-probes.mjs tries them.
import * as vega from 'vega';
import type { Fields } from '../host.js';

/** A function of a row, which knows the fields that it reads. */
export type Accessor = ((row: Fields) => unknown) & { fields?: string[] };

export interface Format {
  type?: string;
  delimiter?: string;
  header?: string[];
  parse?: string | Record<string, string | null>;
}

export interface Pulse {
  source?: Fields[] | null;
}

export interface Operator {
  /** Ours. */
  transformName?: string;
  source?: Operator;
  _targets?: Operator[];
  transform(parameters: Fields, pulse: Pulse): unknown;
}

/** With the channels of its mark. */
export interface Item extends Fields {
  items?: Mark[];
}

export interface Mark {
  marktype: string;
  role: string;
  items: Item[];
  name?: string;
  clip?: unknown;
  /** Whether its items have yet to be sorted by their zindex. */
  zdirty?: boolean;
  aria?: boolean;
}

export interface Markup {
  open(tag: string, attributes: object): this;
  close(): this;
}

export interface SvgRenderer {
  initialize(element: null, width: number, height: number, origin: number[]): this;
  render(root: Mark): this;
  svg(): string;
  href(item: Item): object | null;
  mark(markup: Markup, mark: Mark): void;
  attr(mark: Mark, item: Item, writers: unknown, tag?: string): object;
  loadImage(): Promise<object>;
}

export interface View extends Omit<vega.View, 'scenegraph'> {
  _viewWidth: number;
  _viewHeight: number;
  scenegraph(): { root: Mark };
  parse(data: unknown, format?: Format): Fields[];
  add(...given: unknown[]): Operator;
}

interface Internals {
  transforms: Record<string, { prototype: Operator; Definition?: object }>;
  formats(name: string, reader: (data: unknown, format: Format) => unknown): void;
  View: new (runtime: vega.Runtime, options: object) => View;
  textMetrics: { width(item: Item, text: unknown): number };
  timeInterval(unit: string): { offset(from: Date, steps: number): Date } | undefined;
  bandwidthNRD(rows: Fields[], position: Accessor): number;
  font(item: Item): string;
  /** Writers of attributes. */
  Marks: { group: Record<'attr' | 'background' | 'content', unknown> };
  /** In the order of painting. */
  sceneVisit<Child>(parent: Mark | Item, visit: (child: Child) => void): void;
  SVGStringRenderer: new () => SvgRenderer;
}

export const {
  transforms,
  formats,
  View: VegaView,
  textMetrics,
  font,
  timeInterval,
  bandwidthNRD,
  Marks,
  sceneVisit,
  SVGStringRenderer,
} = vega as unknown as Internals;
