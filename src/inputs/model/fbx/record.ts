/** Arrays are unpacked when they are asked for, since most of an animated file is curves that are never read. */
export type Value = number | bigint | string | Uint8Array | (() => Float64Array);

/** An FBX file, binary or text, is a tree of these. */
export interface FbxRecord {
  name: string;
  values: Value[];
  children: FbxRecord[];
}

export const SUBJECT = 'The FBX file';

export const childOf = (record: FbxRecord | undefined, name: string): FbxRecord | undefined =>
  record?.children.find((child) => child.name === name);

export const childrenOf = (record: FbxRecord | undefined, name: string): FbxRecord[] =>
  record?.children.filter((child) => child.name === name) ?? [];

export const asText = (value: Value | undefined): string => (typeof value === 'string' ? value : '');

export const textIn = (record: FbxRecord | undefined, name: string): string => asText(childOf(record, name)?.values[0]);

export function arrayIn(record: FbxRecord | undefined, name: string): Float64Array | undefined {
  const values = childOf(record, name)?.values;
  if (typeof values?.[0] === 'function') return values[0]();
  return values && Float64Array.from(values.filter((value) => typeof value === 'number'));
}
