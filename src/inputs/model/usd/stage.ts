import type { ReadContext } from '../model.js';
import { Node } from './composition/node.js';
import { Layers } from './layers/layer-stack.js';
import { Prim } from './prim.js';

/** The prim at the root of the tree that the file's layers compose. */
export function openStage(bytes: Uint8Array, context: ReadContext): Prim {
  const layers = new Layers(context);
  return new Prim(new Node(layers.rootStack(bytes), ''), { ...context, layers });
}
