// From what the user has given to the call that draws it: its kind, its route, and the options that the route takes.
import { type Api, type Operation, schemaOf } from '../api.js';
import type { Query, Shared } from '../link.js';
import { isJson, kindOfText, recognisedKind } from './text-kinds.js';

export interface Request extends Shared {
  /** A source and its side files, in place of the text. Their names hold their folders. */
  files?: File[];
}

export interface Call extends Pick<Request, 'text' | 'query' | 'method' | 'files' | 'example'> {
  kind: string;
  route: string;
  operation: Operation;
  /** Those that it can be answered in. */
  formats: string[];
}

const METHODS = '/v1/algorithms/';
const SHOWN_BY_BROWSERS = ['png', 'jpeg', 'webp', 'avif', 'gif', 'svg'];
const LINE_STYLES = ['wireframe', 'hidden-line'];
/** The playground has other ways to give these, or shows only one picture. */
export const NOT_OFFERED = ['outputs', 'text', 'url'];

const routesTagged = ({ paths }: Api, tag: string): string[] =>
  Object.keys(paths).filter((route) => paths[route].post?.tags[0] === tag);

export const kindsOf = (api: Api): string[] =>
  routesTagged(api, 'Render').flatMap((route) => /^\/v1\/(\w+)$/.exec(route)?.[1] ?? []);

export const methodsOf = (api: Api): string[] =>
  routesTagged(api, 'Algorithms').map((route) => route.slice(METHODS.length));

export const isSolid = ({ kind }: Pick<Call, 'kind'>): boolean => kind === 'scene' || kind === 'model';

function isInputOf({ requestBody }: Operation, text: string): boolean {
  const { required = [] } = requestBody?.content['application/json'].schema ?? {};
  const hasItsFields = required.length > 0 && required.every((field) => text.includes(`"${field}"`));
  return !text.trim() || (isJson(text) && (hasItsFields || !recognisedKind(text)));
}

/** Whatever has been picked. */
export function detectedKind({ text, files, method, likelyKind }: Request, api: Api): string {
  const asMethod = api.paths[METHODS + method]?.post;
  if (asMethod && !files && isInputOf(asMethod, text)) return 'algorithm';
  const [kinds, fallback] = [kindsOf(api), files ? 'model' : kindOfText(text)];
  return [recognisedKind(text), likelyKind, fallback].find((kind) => kinds.includes(kind ?? '')) ?? 'drawing';
}

/** From the query, or else as far as it can be seen in a scene's text. */
export const settingOf = ({ query, text }: Pick<Call, 'query' | 'text'>, name: string): string | undefined =>
  query[name] ?? new RegExp(`"${name}"\\s*:\\s*"?([\\w{[-]+)`).exec(text)?.[1];

export function callOf(request: Request, api: Api): Call {
  const { text, files, example, pickedKind = '' } = request;
  const routeOf = (kind: string): string => (kind === 'algorithm' ? METHODS + request.method : `/v1/${kind}`);
  const kind = api.paths[routeOf(pickedKind)]?.post ? pickedKind : detectedKind(request, api);
  const operation = api.paths[routeOf(kind)].post as Operation;
  const parameters = operation.parameters?.filter(({ name }) => !NOT_OFFERED.includes(name)) ?? [];
  const query: Query = Object.fromEntries(
    Object.entries(request.query).filter(([name, value]) => value && parameters.some((one) => one.name === name)),
  );
  const setting = (name: string): string | undefined => settingOf({ query, text }, name);
  const isLinework = isSolid({ kind }) && Boolean(setting('sheet') || LINE_STYLES.includes(setting('style') ?? ''));
  const canBe: Record<string, boolean> = { jpg: false, svg: isLinework || !isSolid({ kind }), dxf: isLinework };
  const formats = parameters
    .flatMap((one) => (one.name === 'format' ? (schemaOf(one).enum as string[]) : []))
    .filter((format) => canBe[format] ?? true);
  const mayMove = isSolid({ kind }) || kind === 'drawing';
  const isMoving = mayMove && (setting('turntable') ?? (!query.time && setting('animation')));
  if (!formats.includes(query.format)) query.format = isMoving ? 'webp' : 'png';
  const method = kind === 'algorithm' ? request.method : undefined;
  return { text, files, example, method, kind, route: routeOf(kind), operation, query, formats };
}

/** The PDF of a document has all its pages, of which the preview shows one. */
export const hasAllPages = ({ query, operation }: Call): boolean =>
  query.format === 'pdf' &&
  !query.page &&
  !query.selector &&
  Boolean(operation.parameters?.some(({ name }) => name === 'page'));

/** A format that an `<img>` cannot show is previewed as PNG. */
export function previewOf(call: Call, page: number): Call {
  if (SHOWN_BY_BROWSERS.includes(call.query.format)) return call;
  return { ...call, query: { ...call.query, ...(hasAllPages(call) && { page: `${page}` }), format: 'png' } };
}
