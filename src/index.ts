// The library. Renders run on the calling thread, with no deadline; `createApp` brings the workers and the routes.

import type { Graph } from '../schemas/diagram.js';
import type { Drawing } from '../schemas/drawing.js';
import { type JobKind, type ModelFacts, QUERIES } from '../schemas/job.js';
import type { DiagramQuery, ImageQuery, InspectQuery, ModelQuery, SceneQuery } from '../schemas/query.js';
import type { Scene } from '../schemas/scene.js';
import { asBuffer } from './base/encoding.js';
import { LIMITS, type LimitName } from './base/limits.js';
import { checkNames } from './base/suggest.js';
import type { Rendered, RenderSettings } from './jobs/job.js';
import { runJob } from './jobs/run-job.js';
import { ConfigError, readConfig } from './server/config.js';
import { readQuery } from './validation/query.js';

export type { Camera } from '../schemas/camera.js';
export type { Element } from '../schemas/drawing.js';
export type { Material, SceneObject } from '../schemas/objects.js';
export { RequestError } from './base/errors.js';
export type { Warning } from './base/warnings.js';
export { type AppOptions, createApp } from './server/embed.js';
export type { DiagramQuery, Drawing, Graph, ImageQuery, ModelFacts, ModelQuery, RenderSettings, Scene, SceneQuery };

export interface Image extends Rendered {
  bytes: Buffer;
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
  kind: JobKind,
  input: object | string,
  options: object,
  settings?: RenderSettings,
  name?: string,
): Promise<Image> {
  const body = bytesOf(input);
  const rendered = await runJob(
    { kind, body, name, query: readQuery(QUERIES[kind], options) },
    settings && checked(settings),
  );
  return { ...rendered, bytes: asBuffer(rendered.bytes) };
}

export function renderDrawing(drawing: Drawing, options: ImageQuery = {}, settings?: RenderSettings): Promise<Image> {
  return run('drawing', drawing, options, settings);
}

export function renderScene(scene: Scene, options: SceneQuery = {}, settings?: RenderSettings): Promise<Image> {
  return run('scene', scene, options, settings);
}

/** `file` holds the bytes of a model, or of a zip of one with its side files. */
export function renderModel(
  file: Uint8Array | ArrayBuffer,
  options: ModelQuery = {},
  settings?: RenderSettings,
): Promise<Image> {
  return run('model', file, options, settings);
}

/** `graph` is a typed graph, or DOT. */
export function renderDiagram(
  graph: Graph | string | Uint8Array,
  options: DiagramQuery = {},
  settings?: RenderSettings,
): Promise<Image> {
  return run('diagram', graph, options, settings);
}

export async function inspectModel(
  file: Uint8Array | ArrayBuffer,
  options: InspectQuery = {},
  settings?: RenderSettings,
): Promise<ModelFacts> {
  return JSON.parse((await run('inspect', file, options, settings)).bytes.toString());
}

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
