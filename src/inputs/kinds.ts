// The table of inputs. Each row gives a route, a command, an export, an OpenAPI operation and a test of content.
import { DrawingFacts, ModelFacts } from '../../schemas/answers.js';
import {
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
} from '../../schemas/query.js';
import { withoutEndMarks } from '../base/encoding.js';
import { afterComments } from './diagram/detect.js';
import { isLikeD2 } from './diagram/other-tools.js';
import { isDxf } from './dxf-file/signature.js';
import { isPage } from './html/detect.js';
import type { Kind } from './kind.js';
import { listOfLanguages, recognisedLanguage } from './languages.js';
import { Sample } from './sample.js';
import { startsAsSvg } from './svg/detect.js';

const ROWS = {
  dxf: {
    route: '/v1/dxf',
    operation: 'renderDxf',
    takesSource: true,
    summary: 'Draws a DXF file.',
    query: DxfQuery,
    bodies: async () => (await import('./dxf/bodies.js')).BODIES,
    recognises: ({ body }) => isDxf(body),
    reader: async () => (await import('./dxf/read.js')).readDxf,
  },
  svg: {
    route: '/v1/svg',
    operation: 'renderSvg',
    takesSource: true,
    summary: 'Draws an SVG file.',
    query: SvgQuery,
    bodies: async () => (await import('./svg/bodies.js')).BODIES,
    recognises: startsAsSvg,
    reader: async () => (await import('./svg/read.js')).readSvg,
  },
  html: {
    route: '/v1/html',
    operation: 'renderHtml',
    takesSource: true,
    readsFolder: true,
    summary: 'Draws a page of HTML and CSS, or the tree of Satori and Takumi.',
    query: HtmlQuery,
    bodies: async () => (await import('./html/bodies.js')).BODIES,
    recognises: isPage,
    reader: async () => (await import('./html/read.js')).readHtml,
  },
  markdown: {
    route: '/v1/markdown',
    operation: 'renderMarkdown',
    takesSource: true,
    readsFolder: true,
    summary: "Draws a document in GitHub's Markdown.",
    query: HtmlQuery,
    bodies: async () => (await import('./markdown/bodies.js')).BODIES,
    reader: async () => (await import('./markdown/read.js')).readMarkdown,
  },
  diagram: {
    route: '/v1/diagram',
    operation: 'renderDiagram',
    takesSource: true,
    readsFolder: true,
    summary: `Lays out and draws ${listOfLanguages('diagram', 'a typed graph')}.`,
    query: DiagramQuery,
    bodies: async () => (await import('./diagram/bodies.js')).BODIES,
    recognises: (sample) =>
      !!recognisedLanguage('diagram', sample) ||
      isLikeD2(afterComments(sample.head)) ||
      (sample.has('nodes', 'edges') && !sample.has('asset', 'objects', 'camera')),
    reader: async () => (await import('./diagram/read.js')).readDiagram,
  },
  chart: {
    route: '/v1/chart',
    operation: 'renderChart',
    takesSource: true,
    summary: `Draws a chart in ${listOfLanguages('chart')}.`,
    query: ChartQuery,
    bodies: async () => (await import('./chart/bodies.js')).BODIES,
    recognises: (sample) => !!recognisedLanguage('chart', sample),
    reader: async () => (await import('./chart/read.js')).readChart,
  },
  model: {
    route: '/v1/model',
    operation: 'renderModel',
    summary: 'Draws a model file.',
    query: ModelQuery,
    bodies: async () => (await import('./model/bodies.js')).BODIES,
    // Whatever no row above has taken, and is not JSON, is left for the model readers to judge.
    recognises: (sample) => !sample.isJson || sample.has('asset'),
    reader: async () => (await import('./model/read.js')).readModelFile,
  },
  inspectModel: {
    route: '/v1/model/inspect',
    operation: 'inspectModel',
    summary: 'Measures a model file.',
    query: InspectQuery,
    bodies: async () => (await import('./model/bodies.js')).BODIES,
    inspects: { kind: 'model', facts: ModelFacts },
    reader: async () => (await import('./model/read.js')).inspectModelFile,
  },
  scene: {
    route: '/v1/scene',
    operation: 'renderScene',
    takesSource: true,
    summary: 'Draws a 3D scene.',
    query: SceneQuery,
    bodies: async () => (await import('./scene/bodies.js')).BODIES,
    recognises: (sample) => sample.has('objects', 'camera'),
    reader: async () => (await import('./scene/read.js')).readScene,
  },
  drawing: {
    route: '/v1/drawing',
    operation: 'renderDrawing',
    takesSource: true,
    readsFolder: true,
    summary: 'Draws a 2D drawing.',
    query: ImageQuery,
    bodies: async () => (await import('./drawing/bodies.js')).BODIES,
    recognises: (sample) => sample.isJson,
    reader: async () => (await import('./drawing/read.js')).readDrawing,
  },
  inspectDrawing: {
    route: '/v1/drawing/inspect',
    operation: 'inspectDrawing',
    summary: 'Measures the elements of a drawing.',
    query: InspectQuery,
    bodies: async () => (await import('./drawing/bodies.js')).BODIES,
    inspects: { kind: 'drawing', facts: DrawingFacts },
    reader: async () => (await import('./drawing/read.js')).inspectDrawing,
  },
  barcode: {
    route: '/v1/barcode',
    operation: 'renderBarcode',
    needsNoBody: true,
    summary: 'Draws a barcode.',
    query: BarcodeQuery,
    bodies: async () => (await import('./barcode/bodies.js')).BODIES,
    reader: async () => (await import('./barcode/read.js')).readBarcode,
  },
  algorithm: {
    route: '/v1/algorithms/:name',
    operation: 'renderAlgorithm',
    summary: 'Runs a classic method.',
    query: ImageQuery,
    bodies: async () => ({ 'application/json': { schema: { type: 'object' } } }),
    reader: async () => (await import('./algorithms/read.js')).readAlgorithm,
  },
} satisfies Record<string, Kind>;

export type KindName = keyof typeof ROWS;
export const KINDS: Record<KindName, Kind> = ROWS;
export const KIND_NAMES = Object.keys(KINDS) as KindName[];

/** The kind of a file that comes with no route. */
export function kindOf(body: Uint8Array): KindName {
  const sample = new Sample(withoutEndMarks(body));
  return KIND_NAMES.find((name) => KINDS[name].recognises?.(sample)) ?? 'model';
}

/** The kind that measures a file. The model readers explain one that nothing measures. */
export function inspectorOf(body: Uint8Array): KindName {
  const kind = kindOf(body);
  return KIND_NAMES.find((name) => KINDS[name].inspects?.kind === kind) ?? 'inspectModel';
}
