import { isSolid, kindOf, type Request } from './request.js';

const SHOWN_BY_BROWSERS = ['png', 'jpeg', 'webp', 'avif', 'gif', 'svg'];
const LINE_STYLES = ['wireframe', 'hidden-line'];

const settingOf = ({ query, text }: Request, name: string): string | undefined =>
  query[name] ?? new RegExp(`"${name}"\\s*:\\s*"?([\\w{-]+)`).exec(text)?.[1];

export function isMoving(request: Request): boolean {
  if (request.method) return false;
  return Boolean(settingOf(request, 'turntable') ?? (!request.query.time && settingOf(request, 'animation')));
}

/** Those of the API's formats that this request can be answered in. */
export function formatsOf(request: Request, all: string[]): string[] {
  const isShaded =
    isSolid(request) && !LINE_STYLES.includes(settingOf(request, 'style') ?? '') && !settingOf(request, 'sheet');
  const isLinework = isSolid(request) && !isShaded;
  return all.filter(
    (format) => format !== 'jpg' && !(format === 'svg' && isShaded) && (format !== 'dxf' || isLinework),
  );
}

/** A format that an `<img>` cannot show is previewed as PNG, and a document's PDF by its first page. */
export function previewOf(request: Request): Request {
  if (SHOWN_BY_BROWSERS.includes(request.query.format)) return request;
  const isPaged = request.query.format === 'pdf' && ['html', 'markdown'].includes(kindOf(request));
  return { ...request, query: { ...(isPaged && { page: '1' }), ...request.query, format: 'png' } };
}
