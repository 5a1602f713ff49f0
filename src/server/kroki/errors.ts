// Kroki answers a caller that wants a picture with a picture of the error, since an <img> can show nothing else.
import { deflateSync } from 'node:zlib';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { preferredType } from '../../base/accept.js';
import type { Problem } from '../../base/errors.js';
import { markupEscaped } from '../../jobs/templates/languages/markup.js';
import { type Dispatcher, SVG_POLICY } from '../dispatch.js';

const [PROBLEM, PNG, SVG] = ['application/problem+json', 'image/png', 'image/svg+xml'];
const OFFERS = [PROBLEM, 'application/json', 'text/html', 'text/plain', PNG, SVG];
/** A PNG takes a worker, which is not for a caller who was kept out, nor for a time when there is none to spare. */
const DRAWN_STATUSES = [400, 404, 413, 415, 422];
const LINE = /\S.{0,79}(?=\s|$)|\S.{0,79}/gu;
const [MOST_LINES, LINE_HEIGHT, COLUMN_WIDTH, PADDING] = [24, 20, 8.5, 16];

/** East Asian letters and emoji take two columns. */
const columnsOf = (line: string): number => line.replace(/[\u1100-\u{10ffff}]/gu, '  ').length;

function svgOf({ status, detail }: Problem): string {
  const lines = (`Error ${status}: ${detail}`.match(LINE) ?? []).slice(0, MOST_LINES);
  const width = Math.ceil(Math.max(...lines.map(columnsOf)) * COLUMN_WIDTH) + PADDING * 2;
  const height = lines.length * LINE_HEIGHT + PADDING * 2;
  const texts = lines.map(
    (line, i) => `<text x="${PADDING}" y="${PADDING + 15 + i * LINE_HEIGHT}">${markupEscaped(line)}</text>`,
  );
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">
<rect x="0.5" y="0.5" width="${width - 1}" height="${height - 1}" rx="4" fill="#fef2f2" stroke="#dc2626"/>
<g font-family="monospace" font-size="14" fill="#991b1b">${texts.join('\n')}</g></svg>`;
}

function pictureTypeFor({ headers }: FastifyRequest, status: number): string | undefined {
  const offers = OFFERS.filter((type) => type !== PNG || DRAWN_STATUSES.includes(status));
  const type = preferredType(headers.accept, offers);
  if (type === PNG || type === SVG) return type;
  return headers['sec-fetch-dest'] === 'image' ? SVG : undefined;
}

/** As if it had been asked for by URL. The headers that describe such an answer do not fit an error. */
async function pngOf(
  svg: string,
  run: Dispatcher['run'],
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<Buffer> {
  const asGet = Object.create(request, { method: { value: 'GET' }, headers: { value: {} } });
  const png = await run(
    { kind: 'svg', query: { format: 'png' } },
    asGet,
    reply,
    deflateSync(svg).toString('base64url'),
  );
  for (const name of ['etag', 'server-timing', 'render-warnings']) reply.removeHeader(name);
  reply.header('cache-control', 'no-store');
  return png;
}

/** The status and the other headers of the error stay as they are. */
export function drawErrors(app: FastifyInstance, run: Dispatcher['run']): void {
  app.addHook('onSend', async (request, reply, payload) => {
    const type = reply.getHeader('content-type') === PROBLEM && pictureTypeFor(request, reply.statusCode);
    if (!type) return payload;
    const svg = svgOf(JSON.parse(String(payload)));
    if (type === PNG) return pngOf(svg, run, request, reply).catch(() => payload);
    reply.type(SVG).header('content-security-policy', SVG_POLICY);
    return Buffer.from(svg);
  });
}
