import { posix } from 'node:path';
import { asBuffer } from '../../../base/encoding.js';
import { decodeString, isStepName } from '../cad/step/strings.js';
import type { UploadedFile } from './uploaded-file.js';

const REFERENCE =
  /=\s*(?:DOCUMENT(?:_FILE)?|APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT|EXTERNAL_SOURCE)\s*\([^;]{1,2000}/g;

const baseNameOf = (path: string): string =>
  posix.basename(path.trim().replaceAll('\\', '/')).normalize('NFC').toLowerCase();

function namesIn(file: UploadedFile): string[] {
  const references = asBuffer(file.bytes()).toString('latin1').match(REFERENCE) ?? [];
  const strings = references.flatMap((reference) => reference.match(/'(?:[^']|'')*'/g) ?? []);
  const names = strings.map((string) => baseNameOf(decodeString(string.slice(1, -1))));
  return names.filter((name) => isStepName(name) && name !== baseNameOf(file.name));
}

/** The same files without the STEP files that are parts of another. Assemblies come before lone parts. */
export function withoutStepParts(files: UploadedFile[]): UploadedFile[] {
  const steps = files.filter(({ name }) => isStepName(name));
  if (steps.length < 2) return files;
  const named = new Map(steps.map((file) => [file, namesIn(file)]));
  const parts = new Set([...named.values()].flat());
  const rest = files.filter((file) => !parts.has(baseNameOf(file.name)));
  if (!rest.some((file) => named.has(file))) return files;
  const isAssembly = (file: UploadedFile): number => Math.sign(named.get(file)?.length ?? 0);
  return rest.sort((a, b) => isAssembly(b) - isAssembly(a));
}
