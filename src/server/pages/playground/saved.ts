// Keeps a request across reloads, and packs it into a link. A link's fragment never reaches the service.
import { base64Url } from '../../../base/signature.js';
import type { Request } from './request.js';

const STORED = 'rasterd.request';

const written = ({ files, ...rest }: Request): string => JSON.stringify(rest);
const through = (bytes: BlobPart, stream: CompressionStream | DecompressionStream): Response =>
  new Response(new Blob([bytes]).stream().pipeThrough(stream));

/** A dropped file stays on the user's disk, so it can be neither kept nor shared. */
export const canBeSaved = ({ files, example }: Request): boolean => !files || Boolean(example);

export function save(request: Request): void {
  // The fragment would win at the next load, over what has been edited since.
  if (location.hash) history.replaceState(null, '', location.pathname);
  try {
    if (canBeSaved(request)) localStorage.setItem(STORED, written(request));
  } catch {
    // Storage may be full or switched off, and the page works without it.
  }
}

export async function linkTo(request: Request): Promise<string> {
  const packed = await through(written(request), new CompressionStream('deflate')).arrayBuffer();
  return `${location.origin}${location.pathname}#${base64Url(new Uint8Array(packed))}`;
}

function unpack(fragment: string): Promise<unknown> {
  const binary = atob(fragment.replaceAll('-', '+').replaceAll('_', '/'));
  const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
  return through(bytes, new DecompressionStream('deflate')).json();
}

/** The request of the link, or else of the last visit. A link is a stranger's, so only known fields are taken. */
export async function restore(): Promise<Request | undefined> {
  try {
    const found = location.hash ? await unpack(location.hash.slice(1)) : JSON.parse(localStorage[STORED]);
    const { text, query, method, example } = found as Request;
    if (typeof text !== 'string' || !/^[\w-]*$/.test(method ?? '')) return undefined;
    const options = Object.entries(query).filter(([name]) => /^\w+$/.test(name));
    return { text, method, example, query: Object.fromEntries(options.map(([name, value]) => [name, `${value}`])) };
  } catch {
    return undefined;
  }
}
