import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import sharp from 'sharp';
import { afterAll } from 'vitest';

type Handler = (response: ServerResponse, request: IncomingMessage) => void;

/** A store on a free loopback port, which notes all that it is asked. Files are by path, with no query. */
export async function store(files: Record<string, string | Uint8Array | Handler> = {}) {
  const seen = { connections: 0, requests: [] as IncomingMessage[] };
  const server = createServer((request, response) => {
    seen.requests.push(request);
    const file = files[(request.url as string).split('?')[0]];
    if (typeof file === 'function') file(response, request);
    else response.writeHead(file === undefined ? 404 : 200).end(file);
  });
  server.on('connection', () => seen.connections++);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  afterAll(() => {
    server.closeAllConnections();
    server.close();
  });
  const { port } = server.address() as AddressInfo;
  return { origin: `http://127.0.0.1:${port}`, port, files, seen };
}

export const redirect =
  (location: string): Handler =>
  (response) =>
    response.writeHead(302, { location }).end();

export const square = (background: string): Promise<Buffer> =>
  sharp({ create: { width: 8, height: 8, channels: 3, background } })
    .png()
    .toBuffer();

export const dataUri = (bytes: string | Uint8Array): string =>
  `data:application/octet-stream;base64,${Buffer.from(bytes).toString('base64')}`;

export const card = (src: string, fallback?: string): object => ({
  width: 8,
  height: 8,
  elements: [{ type: 'image', src, fallback }],
});

export const warningsOf = (answer: Response): { code: string; message: string }[] =>
  JSON.parse(answer.headers.get('render-warnings') ?? '[]');

export const withUrl = (route: string, url: string): string => `${route}?url=${encodeURIComponent(url)}`;
