// The library. Renders run on the calling thread, with no deadline; `createApp` brings the workers and the routes.

import type { DrawingFacts, ModelFacts } from '../schemas/answers.js';
import type { Graph } from '../schemas/diagram.js';
import type { Drawing } from '../schemas/drawing.js';
import type { TreeChild } from '../schemas/html.js';
import type {
  BarcodeQuery,
  ChartQuery,
  DiagramQuery,
  DxfQuery,
  HtmlQuery,
  ImageQuery,
  InspectQuery,
  ModelQuery,
  SceneQuery,
  SvgQuery,
} from '../schemas/query.js';
import type { Scene } from '../schemas/scene.js';
import { asBuffer } from './base/encoding.js';
import { LIMITS, type LimitName } from './base/limits.js';
import { filesOfZip, forFacts, type OutputFile, ZIP_TYPE } from './base/output-files.js';
import { checkNames } from './base/suggest.js';
import { KINDS, type KindName } from './inputs/kinds.js';
import type { Rendered, RenderSettings } from './jobs/rendered.js';
import { runJob } from './jobs/run-job.js';
import { ConfigError, readConfig } from './server/config.js';
import { readQuery } from './validation/query.js';

export type { Camera } from '../schemas/camera.js';
export type { Element } from '../schemas/drawing.js';
export type { Material } from '../schemas/materials.js';
export type { SceneObject } from '../schemas/objects.js';
export { RequestError } from './base/errors.js';
export type { Warning } from './base/warnings.js';
export { type AppOptions, createApp } from './server/embed.js';
export type {
  BarcodeQuery,
  ChartQuery,
  DiagramQuery,
  Drawing,
  DrawingFacts,
  DxfQuery,
  Graph,
  HtmlQuery,
  ImageQuery,
  ModelFacts,
  ModelQuery,
  OutputFile,
  RenderSettings,
  Scene,
  SceneQuery,
  SvgQuery,
  TreeChild,
};

export interface Image extends Rendered {
  bytes: Buffer;
  /** With `outputs`, the bytes are a zip, and these are its files by name. */
  files?: Record<string, OutputFile>;
}

function bytesOf(input: object | string): Uint8Array {
  if (input instanceof ArrayBuffer) return new Uint8Array(input);
  return input instanceof Uint8Array ? input : Buffer.from(typeof input === 'string' ? input : JSON.stringify(input));
}

/** They are held to the rules of the service's settings. */
function checked(settings: RenderSettings): RenderSettings {
  checkNames('setting', settings, ['limits', 'fontDir']);
  checkNames('limit', settings.limits ?? {}, Object.keys(LIMITS));
  const given = [
    { field: 'fontDir', setting: 'RASTERD_FONT_DIR', value: settings.fontDir },
    ...Object.entries(settings.limits ?? {}).map(([name, value]) => ({
      field: `limits.${name}`,
      setting: LIMITS[name as LimitName].setting,
      value,
    })),
  ];
  try {
    const { limits, fontDir } = readConfig(
      Object.fromEntries(given.map(({ setting, value }) => [setting, value?.toString()])),
    );
    return { limits, fontDir };
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    const fieldOf = (name: string): string => given.find(({ setting }) => setting === name)?.field ?? name;
    throw new TypeError(error.message.replace(/^\w+/, fieldOf));
  }
}

async function run(
  kind: KindName,
  input: object | string,
  options: object,
  settings?: RenderSettings,
  name?: string,
): Promise<Image> {
  const body = bytesOf(input);
  const rendered = await runJob(
    { kind, body, name, query: readQuery(KINDS[kind].query, options) },
    settings && checked(settings),
  );
  const bytes = asBuffer(rendered.bytes);
  return { ...rendered, bytes, ...(rendered.contentType === ZIP_TYPE && { files: filesOfZip(bytes) }) };
}

type Render<Input, Options> = (input: Input, options?: Options, settings?: RenderSettings) => Promise<Image>;
type Inspect<Input, Facts> = (input: Input, options?: InspectQuery, settings?: RenderSettings) => Promise<Facts>;
type Bytes = Uint8Array | ArrayBuffer;

const renderer =
  (kind: KindName): Render<object | string, object> =>
  (input, options = {}, settings = undefined) =>
    run(kind, input, options, settings);

const inspector =
  <Facts>(kind: KindName): Inspect<object, Facts> =>
  async (input, options = {}, settings = undefined) =>
    JSON.parse((await run(kind, input, forFacts(options), settings)).bytes.toString());

export const renderDrawing: Render<Drawing, ImageQuery> = renderer('drawing');
export const inspectDrawing: Inspect<Drawing, DrawingFacts> = inspector('inspectDrawing');
/** Takes SVG as text, or the bytes of an SVG or SVGZ file. */
export const renderSvg: Render<string | Bytes, SvgQuery> = renderer('svg');
/** Takes HTML as text or bytes, a zip of a page with its files, or the tree of Satori and Takumi. */
export const renderHtml: Render<string | Bytes | Extract<TreeChild, object>, HtmlQuery> = renderer('html');
export const renderMarkdown: Render<string | Bytes, HtmlQuery> = renderer('markdown');
/** Takes a DXF file as text or bytes, or a zip of one with its images. */
export const renderDxf: Render<string | Bytes, DxfQuery> = renderer('dxf');
export const renderScene: Render<Scene, SceneQuery> = renderer('scene');
/** Takes the bytes of a model, or of a zip of one with its side files. */
export const renderModel: Render<Bytes, ModelQuery> = renderer('model');
export const inspectModel: Inspect<Bytes, ModelFacts> = inspector('inspectModel');
/** Takes Mermaid, PlantUML, DOT or a typed graph. */
export const renderDiagram: Render<Graph | string | Uint8Array, DiagramQuery> = renderer('diagram');
/** Takes a chart in Vega-Lite, Vega, Chart.js or ECharts, as an object or as text. */
export const renderChart: Render<object | string, ChartQuery> = renderer('chart');
/** Takes the text that the barcode holds. */
export const renderBarcode: Render<string, BarcodeQuery> = (text, options = {}, settings = undefined) =>
  run('barcode', text, { ...options, type: options.type ?? 'qrcode' }, settings);

/** Runs a classic method, and gives its result with the steps that led to it. */
export async function runAlgorithm(
  name: string,
  input: object,
): Promise<{ result: Record<string, unknown>; steps: object[] }> {
  return JSON.parse((await run('algorithm', input, {}, undefined, name)).bytes.toString());
}

/** Draws the figure of a classic method. */
export function renderAlgorithm(
  name: string,
  input: object,
  options: ImageQuery = {},
  settings?: RenderSettings,
): Promise<Image> {
  return run('algorithm', input, { ...options, format: options.format ?? 'png' }, settings, name);
}
