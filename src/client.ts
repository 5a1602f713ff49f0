// `rasterd/client`: calls a running service from Node or a browser. It loads no renderer.
import type { DrawingFacts, ModelFacts } from '../schemas/answers.js';
import type { Graph } from '../schemas/diagram.js';
import type { Drawing } from '../schemas/drawing.js';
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
import { RequestError } from './base/errors.js';
import { filesOfZip, forFacts, type OutputFile, ZIP_TYPE } from './base/output-files.js';
import { Pacer, Setback } from './base/pacer.js';
import { base64Url, signUrl } from './base/signature.js';
import type { Warning } from './base/warnings.js';

export type { Drawing, DrawingFacts, Graph, ModelFacts, OutputFile, Scene, Warning };
export { RequestError, signUrl };

export interface ClientOptions {
  /** Such as `http://localhost:3000`. */
  url: string;
  key?: string;
  /** Signs the URLs that the client makes. Keep it out of browsers. */
  secret?: string;
  /** The most calls that are sent at once; the others wait their turn. It sends fewer to a full service. Default 8. */
  concurrency?: number;
  /** How often it waits, each time longer, for a service that is stopping or takes none of its calls. Default 5. */
  retries?: number;
  fetch?: typeof fetch;
}

export interface Image {
  bytes: Uint8Array;
  contentType: string;
  /** How many a document has, if it was cut into pages. */
  pages?: number;
  warnings: Warning[];
  /** With `outputs`, the bytes are a zip, and these are its files by name. */
  files?: Record<string, OutputFile>;
}

export interface CallOptions {
  signal?: AbortSignal;
}

type Bytes = Uint8Array | ArrayBuffer | Blob;
type Call<Input, Query, Answer = Image> = (input: Input, query?: Query, options?: CallOptions) => Promise<Answer>;
/** The query is that of the file's kind, and `data` fills a template. */
export type FileQuery = Partial<ModelQuery & DiagramQuery & HtmlQuery & DxfQuery> & { data?: Record<string, unknown> };

interface Sources {
  drawing: [Drawing, ImageQuery];
  scene: [Scene, SceneQuery];
  diagram: [Graph | string, DiagramQuery];
  chart: [object | string, ChartQuery];
  svg: [string | Bytes, SvgQuery];
  html: [string | object, HtmlQuery];
  markdown: [string, HtmlQuery];
  dxf: [string | Bytes, DxfQuery];
}

export interface Client {
  renderDrawing: Call<Drawing, ImageQuery>;
  renderScene: Call<Scene, SceneQuery>;
  renderDiagram: Call<Graph | string, DiagramQuery>;
  renderChart: Call<object | string, ChartQuery>;
  renderSvg: Call<string | Bytes, SvgQuery>;
  /** Takes HTML, a zip or a form of a page with its files, or the tree of Satori and Takumi. */
  renderHtml: Call<string | object, HtmlQuery>;
  renderMarkdown: Call<string | Bytes | FormData, HtmlQuery>;
  renderDxf: Call<string | Bytes | FormData, DxfQuery>;
  renderModel: Call<Bytes | FormData, ModelQuery>;
  renderBarcode: Call<string, BarcodeQuery>;
  /** Draws a file of the service's folder. */
  renderFile: Call<string, FileQuery>;
  inspectDrawing: Call<Drawing, InspectQuery, DrawingFacts>;
  inspectModel: Call<Bytes | FormData, InspectQuery, ModelFacts>;
  listAlgorithms(options?: CallOptions): Promise<{ name: string; summary: string; schema: object; example: object }[]>;
  runAlgorithm(
    name: string,
    input: object,
    options?: CallOptions,
  ): Promise<{ result: Record<string, unknown>; steps: object[] }>;
  renderAlgorithm(name: string, input: object, query?: ImageQuery, options?: CallOptions): Promise<Image>;
  /** For an `<img>` or `<meta>` tag. `expires` needs a secret. */
  fileUrl(path: string, query?: FileQuery, expires?: Date): Promise<string>;
  barcodeUrl(text: string, query?: BarcodeQuery, expires?: Date): Promise<string>;
  sourceUrl<Kind extends keyof Sources>(
    kind: Kind,
    source: Sources[Kind][0],
    query?: Sources[Kind][1],
    expires?: Date,
  ): Promise<string>;
}

function targetOf(path: string, query: object = {}): string {
  const entries = Object.entries(query).filter(([, value]) => value !== undefined);
  const search = new URLSearchParams(
    entries.map(([name, value]) => [name, typeof value === 'object' ? JSON.stringify(value) : `${value}`]),
  );
  return entries.length ? `${path}?${search}` : path;
}

const filePath = (path: string): string =>
  `/v1/files/${path.split('/').filter(Boolean).map(encodeURIComponent).join('/')}`;

function bodyOf(input: object | string): BodyInit {
  const isRaw =
    typeof input === 'string' ||
    ArrayBuffer.isView(input) ||
    [ArrayBuffer, Blob, FormData].some((type) => input instanceof type);
  return isRaw ? (input as BodyInit) : JSON.stringify(input);
}

async function errorOf(answer: Response): Promise<RequestError> {
  const problem = await answer.json().catch(() => undefined);
  // A proxy's own error is not one of ours.
  return problem?.code
    ? RequestError.from(problem)
    : new RequestError(answer.status, 'http_error', `The service answered ${answer.status}.`);
}

/** Node's codes for a connection that was cut, as one is if a long body is refused before it has all been sent. */
const CUT = ['ECONNRESET', 'EPIPE', 'UND_ERR_SOCKET'];
const DEFAULT_PAUSE_MS = 1000;

async function attempt(sending: Promise<Response>): Promise<Image | Setback> {
  try {
    const answer = await sending;
    if (answer.ok) return await imageOf(answer);
    const error = await errorOf(answer);
    if (error.status !== 429 && !['stopping', 'worker_lost'].includes(error.code)) throw error;
    const asked = Number(answer.headers.get('retry-after') ?? Number.NaN);
    return new Setback(error, error.status === 429, Number.isNaN(asked) ? DEFAULT_PAUSE_MS : asked * 1000);
  } catch (error) {
    if (!CUT.includes(Object(Object(error).cause).code)) throw error;
    return new Setback(error, false, DEFAULT_PAUSE_MS);
  }
}

const jsonOf = <T>({ bytes }: Image): T => JSON.parse(new TextDecoder().decode(bytes));

async function imageOf(answer: Response): Promise<Image> {
  const [contentType, warnings, pages] = ['content-type', 'render-warnings', 'render-pages'].map((name) =>
    answer.headers.get(name),
  );
  const bytes = new Uint8Array(await answer.arrayBuffer());
  const files = contentType === ZIP_TYPE ? filesOfZip(bytes) : undefined;
  // The header has room for only some of a zip's warnings.
  const inFiles = Object.entries(files ?? {}).flatMap(([output, file]) =>
    file.warnings.map((warning) => ({ ...warning, output })),
  );
  return {
    bytes,
    contentType: contentType ?? '',
    ...(pages && { pages: Number(pages) }),
    warnings: files ? inFiles : JSON.parse(warnings ?? '[]'),
    ...(files && { files }),
  };
}

export function createClient(options: ClientOptions): Client {
  const { url, key, secret, concurrency = 8, retries = 5, fetch: send = fetch } = options;
  if (!(concurrency >= 1)) throw new TypeError('concurrency must be at least 1.');
  const pacer = new Pacer(Math.floor(concurrency), retries);
  const base = url.replace(/\/+$/, '');
  const headers: Record<string, string> = key ? { authorization: `Bearer ${key}` } : {};

  function call(target: string, input: object | string | undefined, { signal }: CallOptions = {}): Promise<Image> {
    const request =
      input === undefined ? { headers, signal } : { method: 'POST', body: bodyOf(input), headers, signal };
    return pacer.run(() => attempt(send(base + target, request)), signal);
  }

  function signed(target: string, expires?: Date): Promise<string> | string {
    if (expires && !secret) throw new TypeError('A URL can expire only if the client has a secret.');
    return secret ? signUrl(target, secret, expires) : target;
  }

  const fileTarget = (path: string, { data = {}, ...query }: FileQuery = {}): string =>
    targetOf(filePath(path), {
      ...query,
      ...Object.fromEntries(Object.entries(data).map(([name, value]) => [`data.${name}`, value])),
    });
  const render =
    (route: string): Call<object | string, object> =>
    async (input, query, options) =>
      call(targetOf(route, query), input, options);
  const inspect =
    <Facts>(route: string): Call<object, object, Facts> =>
    async (input, query, options) =>
      jsonOf(await call(targetOf(route, forFacts(query)), input, options));
  const method = (name: string): string => `/v1/algorithms/${encodeURIComponent(name)}`;

  return {
    renderDrawing: render('/v1/drawing'),
    renderScene: render('/v1/scene'),
    renderDiagram: render('/v1/diagram'),
    renderChart: render('/v1/chart'),
    renderSvg: render('/v1/svg'),
    renderHtml: render('/v1/html'),
    renderMarkdown: render('/v1/markdown'),
    renderDxf: render('/v1/dxf'),
    renderModel: render('/v1/model'),
    // With a type in the query, the body is never read as options.
    renderBarcode: (text, query, options) =>
      render('/v1/barcode')(text, { ...query, type: query?.type ?? 'qrcode' }, options),
    async renderFile(path, { data = {}, ...query } = {}, options = {}) {
      // Only a POST takes numbers and lists, and a signature cannot let one in.
      if (key || !secret) return render(filePath(path))({ data }, query, options);
      return call(await signed(fileTarget(path, { ...query, data })), undefined, options);
    },
    inspectDrawing: inspect('/v1/drawing/inspect'),
    inspectModel: inspect('/v1/model/inspect'),
    listAlgorithms: async (options) => jsonOf(await call('/v1/algorithms', undefined, options)),
    runAlgorithm: async (name, input, options) => jsonOf(await call(method(name), input, options)),
    renderAlgorithm: (name, input, query, options) =>
      render(method(name))(input, { ...query, format: query?.format ?? 'png' }, options),
    fileUrl: async (path, query, expires) => base + (await signed(fileTarget(path, query), expires)),
    barcodeUrl: async (text, query, expires) =>
      base + (await signed(targetOf('/v1/barcode', { ...query, text }), expires)),
    async sourceUrl(kind, input, query, expires) {
      const packed = new Blob([bodyOf(input) as BlobPart]).stream().pipeThrough(new CompressionStream('deflate'));
      const source = base64Url(new Uint8Array(await new Response(packed).arrayBuffer()));
      return base + (await signed(targetOf(`/v1/${kind}`, { source, ...query }), expires));
    },
  };
}
