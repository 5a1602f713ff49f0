// A request packed into the fragment of a link to the playground. A fragment never reaches the service.
import { base64Url } from '../../base/signature.js';

export type Query = Record<string, string>;

export interface Shared {
  text: string;
  /** All that has been set, even what the present kind of input does not take. */
  query: Query;
  /** The kind of input that the user has chosen. Without it, the source tells. */
  pickedKind?: string;
  /** The kind of a source that has no signs of any. */
  likelyKind?: string;
  /** The classic method that the text is the input of, for as long as it looks like that. */
  method?: string;
  /** The model of the gallery that is drawn in place of the text. */
  example?: string;
}

const through = (bytes: BlobPart, stream: CompressionStream | DecompressionStream): Response =>
  new Response(new Blob([bytes]).stream().pipeThrough(stream));

/** A link is a stranger's, so only known fields are taken. It throws if they are wrong. */
export function sharedPartOf({ text, query, pickedKind, likelyKind, method, example }: Shared): Shared {
  const names = [pickedKind, likelyKind, method, example];
  if (typeof text !== 'string' || names.some((name) => !/^(\w[\w.-]*)?$/.test(name ?? '')))
    throw new Error('It is not a request.');
  const options = Object.entries(query).flatMap(([name, value]) => (/^\w+$/.test(name) ? [[name, `${value}`]] : []));
  return { text, query: Object.fromEntries(options), pickedKind, likelyKind, method, example };
}

export async function fragmentOf(request: Shared): Promise<string> {
  const packed = await through(JSON.stringify(sharedPartOf(request)), new CompressionStream('deflate')).arrayBuffer();
  return base64Url(new Uint8Array(packed));
}

/** It throws if the fragment has been cut short or changed. */
export async function requestIn(fragment: string): Promise<Shared> {
  const binary = atob(fragment.replaceAll('-', '+').replaceAll('_', '/'));
  const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
  return sharedPartOf(await through(bytes, new DecompressionStream('deflate')).json());
}
