/** One file of an archive or a multipart upload. Nothing is unpacked until it is asked for. */
export interface UploadedFile {
  /** With its folders, and forward slashes. */
  name: string;
  size: number;
  /** A part of a form with no file name: an option in the wrong place, unless it is read as a file. */
  isField?: boolean;
  /** Other names that a model may know the file by. */
  aliases(): string[];
  bytes(): Uint8Array;
  /** The same bytes piece by piece, for content too large to hold. */
  chunks(): AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

export const CHUNK_BYTES = 256 * 1024;

export function* chunksOf(bytes: Uint8Array): Iterable<Uint8Array> {
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
}

/** A file whose bytes are at hand. */
export function heldFile(name: string, content: Uint8Array): UploadedFile {
  return { name, size: content.length, aliases: () => [], bytes: () => content, chunks: () => chunksOf(content) };
}

/** In lower case, without the dot. */
export function extensionOf(name: string): string {
  return /\.(\w{1,10})$/.exec(name)?.[1].toLowerCase() ?? '';
}

export const folderDepth = (name: string): number => name.split('/').length - 1;

/** Folders, and what macOS adds to an archive under the names of real files. */
export function isJunk(name: string): boolean {
  return /(^|\/)(__MACOSX\/|\._|\.DS_Store$|$)/.test(name);
}
