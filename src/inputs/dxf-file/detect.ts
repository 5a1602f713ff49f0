// Tells a drawing from a model, for a DXF file that comes with no route.
import { createContext } from '../../base/context.js';
import { asBuffer } from '../../base/encoding.js';
import { malformed, RequestError } from '../../base/errors.js';
import { DxfDocument } from './document.js';
import { isMesh } from './meshes.js';

const NOT_DRAWN = ['INSERT', 'VIEWPORT', 'LIGHT', 'ATTDEF', '3DSOLID'];

/** Whether model space, with the blocks that it uses, has faces and nothing else to draw. */
export function hasOnlyFaces(bytes: Uint8Array): boolean {
  if (!['3DFACE', '\nMESH', '\0MESH', 'VERTEX'].some((word) => asBuffer(bytes).includes(word))) return false;
  try {
    const document = new DxfDocument(bytes, createContext(), malformed);
    const lists = new Set([document.modelSpace]);
    let hasFaces = false;
    for (const list of lists) {
      for (const entity of list) {
        const block = entity.type === 'INSERT' && document.block(entity.key(2));
        if (block) lists.add(block.entities);
        else if (isMesh(entity)) hasFaces = true;
        else if (!NOT_DRAWN.includes(entity.type)) return false;
      }
    }
    return hasFaces;
  } catch (error) {
    // The reader of drawings explains it.
    if (error instanceof RequestError) return false;
    throw error;
  }
}
