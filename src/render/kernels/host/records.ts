// Writes the records that the kernels mark `// @shared`, by their fields' names. The build derives where each field lies.
import { LAYOUTS } from '../layouts.js';
import type { Workspace } from './workspace.js';

type RecordName = keyof typeof LAYOUTS;
type FieldsOf<Name extends RecordName> = (typeof LAYOUTS)[Name]['fields'];
type Stored = 'v128' | 'f32' | 'f64' | 'i32' | 'u8';
/** Up to four floats, or four whole numbers. Missing lanes are 0. */
type Lanes = readonly number[] | Int32Array;

export type KernelRecord<Name extends RecordName> = {
  [Field in keyof FieldsOf<Name>]: FieldsOf<Name>[Field] extends readonly [number, 'v128'] ? Lanes : number | boolean;
};

export function writeRecord<Name extends RecordName>(
  workspace: Workspace,
  name: Name,
  address: number,
  record: KernelRecord<Name>,
): void {
  const fields: Record<string, readonly [number, Stored]> = LAYOUTS[name].fields;
  for (const field in fields) {
    const [offset, stored] = fields[field];
    const value = (record as Record<string, Lanes | number | boolean>)[field];
    const at = address + offset;
    if (typeof value === 'object') {
      const lanes = value instanceof Int32Array ? workspace.i32 : workspace.f32;
      for (let lane = 0; lane < 4; lane++) lanes[at / 4 + lane] = value[lane] ?? 0;
    } else if (stored === 'f32') workspace.f32[at / 4] = Number(value);
    else if (stored === 'f64') workspace.f64[at / 8] = Number(value);
    else if (stored === 'i32') workspace.i32[at / 4] = Number(value);
    else workspace.u8[at] = Number(value);
  }
}

/** Lays records one after another, and gives the address of the first. */
export function storeRecords<Name extends RecordName>(
  workspace: Workspace,
  name: Name,
  records: readonly KernelRecord<Name>[],
): number {
  const { bytes } = LAYOUTS[name];
  const address = workspace.kernels.allocate(bytes * records.length);
  for (const [index, record] of records.entries()) writeRecord(workspace, name, address + index * bytes, record);
  return address;
}
