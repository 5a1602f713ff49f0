// Files that are chosen or dropped.
import { byId } from '../dom.js';
import type { Request } from './request.js';
import { isFlatDxf } from './text-kinds.js';

const TEXT_FILES = /\.(json|dot|gv|mmd|mermaid|puml|plantuml|md|markdown|html?|svg)$/i;

async function requestOf(files: File[]): Promise<Request> {
  if (files.length === 1 && TEXT_FILES.test(files[0].name)) return { text: await files[0].text(), query: {} };
  const dxf = files.find(({ name }) => /\.dxf$/i.test(name));
  if (dxf && isFlatDxf(await dxf.text())) return { text: '', files, isDxf: true, query: {} };
  return { text: '', files, query: { width: '720', background: 'white', shadow: 'true', occlusion: 'true' } };
}

export function offerFiles(onOpen: (request: Request) => void): void {
  const input = byId<HTMLInputElement>('file');
  const open = async (list?: FileList | null): Promise<void> => {
    if (list?.length) onOpen(await requestOf([...list]));
    input.value = '';
  };
  byId('open').onclick = () => input.click();
  input.onchange = () => open(input.files);
  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    const listener = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      event.stopPropagation();
      document.body.classList.toggle('dropping', type === 'dragover');
      if (type === 'drop') open(event.dataTransfer.files);
    };
    // Ahead of the editor, which would paste the file's text.
    document.addEventListener(type, listener, { capture: true });
  }
}
