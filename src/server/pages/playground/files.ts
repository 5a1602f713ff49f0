// Files that are chosen, and files and folders that are dropped.
import { byId } from '../dom.js';
import type { Request } from './call.js';
import { filesListedIn, kindOfFiles, mainFileOf } from './file-kinds.js';
import { isFlatDxf } from './text-kinds.js';

const TEXT_FILES = /\.(json|dot|gv|mmd|mermaid|pu|wsd|puml|plantuml|md|markdown|x?html?|svg|txt)$/i;
const MODEL_LOOK = { width: '720', background: 'white', shadow: 'true', occlusion: 'true' };
const [MOST_FILES, MOST_BYTES] = [2000, 2 ** 30];
const LISTING_BYTES = 2 ** 18;

/** With the path that it is known by. */
type Found = [File, string];

async function* entriesOf(folder: FileSystemDirectoryEntry): AsyncIterable<FileSystemEntry> {
  const reader = folder.createReader();
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (!batch.length) return;
    yield* batch.filter(({ name }) => name[0] !== '.' && name !== 'node_modules');
  }
}

async function collect(entry: FileSystemEntry, found: Found[]): Promise<void> {
  if (entry.isDirectory)
    for await (const inner of entriesOf(entry as FileSystemDirectoryEntry)) await collect(inner, found);
  else {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    if (found.push([file, entry.fullPath.slice(1)]) > MOST_FILES)
      throw new Error(`there are over ${MOST_FILES} of them`);
  }
}

/** What was dropped can be asked for only during the event, so that is done before anything is awaited. */
async function droppedIn({ items }: DataTransfer): Promise<Found[]> {
  const dropped = [...items].map((item) => [item.webkitGetAsEntry(), item.getAsFile()] as const);
  const found: Found[] = [];
  for (const [entry, file] of dropped) {
    if (entry?.isDirectory) await collect(entry, found);
    else if (file) found.push([file, file.name]);
  }
  return found;
}

async function requestOf(found: Found[]): Promise<Request> {
  if (!found.length) throw new Error('the folder is empty');
  if (found.reduce((sum, [{ size }]) => sum + size, 0) > MOST_BYTES) throw new Error('they are over 1 GB');
  // Copies, since a browser refuses to send a file that has changed on the disk.
  const files = await Promise.all(found.map(async ([file, path]) => new File([await file.arrayBuffer()], path)));
  const [first] = files;
  const isZip = files.length === 1 && /\.zip$/i.test(first.name);
  const listed = isZip ? filesListedIn(new Uint8Array(await first.slice(-LISTING_BYTES).arrayBuffer())) : [];
  const named = kindOfFiles([...files, ...listed]);
  const kind = named === 'dxf' && !isZip && !isFlatDxf(await mainFileOf(files).text()) ? 'model' : named;
  if (files.length > 1 || !TEXT_FILES.test(first.name))
    return { text: '', files, likelyKind: kind, query: kind === 'model' ? MODEL_LOOK : {} };
  // Markdown has no sure signs, and may hold those of anything else.
  return { text: await first.text(), query: {}, ...(kind === 'markdown' && { pickedKind: kind }) };
}

export function offerFiles(onOpen: (request: Request, title: string) => void, onFailure: (why: string) => void): void {
  const input = byId<HTMLInputElement>('file');
  const open = async (finding: Found[] | Promise<Found[]>): Promise<void> => {
    try {
      const found = await finding;
      onOpen(await requestOf(found), found.length === 1 ? found[0][1] : '');
    } catch (error) {
      onFailure(`The files cannot be opened: ${(error as Error).message.replace(/\.$/, '')}.`);
    }
    input.value = '';
  };
  byId('open').onclick = () => input.click();
  input.onchange = () => input.files?.length && open([...input.files].map((file) => [file, file.name]));
  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    const listener = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      event.stopPropagation();
      document.body.classList.toggle('dropping', type === 'dragover');
      if (type === 'drop') open(droppedIn(event.dataTransfer));
    };
    // Ahead of the editor, which would paste the file's text.
    document.addEventListener(type, listener, { capture: true });
  }
}
