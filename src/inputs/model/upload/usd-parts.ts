import { asBuffer } from '../../../base/encoding.js';
import type { Budget } from '../../../base/limits.js';
import { isUsd, isUsdCrate } from '../signatures.js';
import { tokensOfCrate } from '../usd/layers/crate-layer.js';
import { extensionOf, type UploadedFile } from './uploaded-file.js';

export const isUsdName = (name: string): boolean => /^usd[acz]?$/.test(extensionOf(name));

const baseNameOf = (path: string): string => (path.split(/[\\/]/).at(-1) ?? '').normalize('NFC').toLowerCase();

function namesIn(file: UploadedFile, budget: Budget): string[] {
  const bytes = file.bytes();
  if (!isUsd(bytes)) return [];
  budget.reserve(bytes.length * 2, 'the text of a model');
  const names = isUsdCrate(bytes)
    ? tokensOfCrate(bytes, budget)
    : (asBuffer(bytes)
        .toString()
        .match(/(?<=@)[^@\n]{1,1000}(?=@)/g) ?? []);
  return names.filter(isUsdName).map(baseNameOf);
}

/** The same files without the USD layers that another one names, which leaves the root of an asset. */
export function withoutUsdParts(files: UploadedFile[], budget: Budget): UploadedFile[] {
  const layers = files.filter(({ name }) => isUsdName(name));
  if (layers.length < 2) return files;
  const parts = new Set(
    layers.flatMap((file) => namesIn(file, budget).filter((name) => name !== baseNameOf(file.name))),
  );
  const rest = files.filter(({ name }) => !parts.has(baseNameOf(name)));
  return rest.some(({ name }) => isUsdName(name)) ? rest : files;
}
