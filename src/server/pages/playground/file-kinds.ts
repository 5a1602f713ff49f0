// What the names of files say of their kind, and which of them is the source.
import { preferredModel } from '../../../inputs/model/upload/model-names.js';
import { folderDepth } from '../../../inputs/model/upload/uploaded-file.js';

type Named = Pick<File, 'name' | 'size'>;

/** Of the kinds that may come with side files, in the order in which they count. */
const SOURCES: [string, RegExp][] = [
  ['dxf', /\.dxf$/i],
  ['html', /\.x?html?$/i],
  ['diagram', /\.(puml|plantuml|pu|wsd)$/i],
  ['markdown', /\.(md|markdown)$/i],
];
const ARCHIVE = /\.(zip|tar|t?gz)$/i;

const rankOf = ({ name }: Named): number => folderDepth(name) * 2 + Number(!/(^|\/)(index|readme)\.\w+$/i.test(name));

/** A model comes first, since it is often shipped with a page about it. */
function sourceAmong<T extends Named>(files: T[]): [kind: string, file: T] {
  const model = preferredModel(files.filter(({ name }) => !ARCHIVE.test(name) && !SOURCES[0][1].test(name)));
  const others = SOURCES.flatMap(([kind, ending]) =>
    files
      .filter(({ name }) => ending.test(name))
      .sort((a, b) => rankOf(a) - rankOf(b))
      .map((file): [string, T] => [kind, file]),
  );
  return (!model && others[0]) || ['model', model ?? preferredModel(files) ?? files[0]];
}

export const kindOfFiles = (files: Named[]): string => sourceAmong(files)[0];
export const mainFileOf = <T extends Named>(files: T[]): T => sourceAmong(files)[1];
export const isArchive = ({ name }: Named): boolean => ARCHIVE.test(name);

/** The files that the end of a zip lists. */
export function filesListedIn(tail: Uint8Array): Named[] {
  const [view, decoder] = [new DataView(tail.buffer, tail.byteOffset, tail.length), new TextDecoder()];
  const files: Named[] = [];
  for (let at = 0; at + 46 <= tail.length; at++) {
    if (view.getUint32(at, true) !== 0x02014b50) continue;
    const name = decoder.decode(tail.subarray(at + 46, at + 46 + view.getUint16(at + 28, true)));
    files.push({ name, size: view.getUint32(at + 24, true) });
  }
  return files;
}
