// One USD file, in the form that its text and its binary encodings share.
import type { ListEdits } from './list-edits.js';

/** Tuples and arrays are flattened, and one value is a list of one. A quaternion starts with its real part. */
export interface Value {
  numbers?: Float64Array;
  /** Strings, tokens and the names of files. A choice of variant is `set=variant`. */
  texts?: string[];
  /** Of prims and properties. A relocation is two of them. */
  paths?: string[];
  /** For arcs, targets, connections and the other lists that a stronger layer may edit. */
  edits?: ListEdits;
}

/** By their names in the binary encoding. Values are decoded when they are asked for, and of time samples only the first. */
export type Fields = Map<string, () => Value>;

/** What one layer says of one prim. The layer itself is the prim at the root. */
export interface PrimSpec {
  fields: Fields;
  properties: Map<string, Fields>;
  /** A variant is the child `{set=variant}`. */
  children: Map<string, PrimSpec>;
}

export const SUBJECT = 'The USD file';

export const emptySpec = (): PrimSpec => ({ fields: new Map(), properties: new Map(), children: new Map() });
