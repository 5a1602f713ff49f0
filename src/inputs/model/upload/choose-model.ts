import type { Context } from '../../../base/context.js';
import { emptyModel, quote } from '../../../base/errors.js';
import type { Warnings } from '../../../base/warnings.js';
import { isStepName } from '../cad/step/strings.js';
import { byPreference, MODELS, rank } from './model-names.js';
import { hasOtherExtension, unsupportedUpload } from './other-formats.js';
import { withoutStepParts } from './step-parts.js';
import type { UploadedFile } from './uploaded-file.js';
import { isUsdName, withoutUsdParts } from './usd-parts.js';

const MOST_NAMED = 3;

/** The file to draw. Names only say what to unpack first: content decides. */
export function chooseModel(
  files: UploadedFile[],
  isModel: (bytes: Uint8Array) => boolean,
  { warnings, budget }: Context,
): UploadedFile {
  if (files.every((file) => file.size === 0)) throw emptyModel('The upload holds no files, or only empty ones.');
  const holdsModel = (file: UploadedFile): boolean => file.size > 0 && isModel(file.bytes());
  const all = files.filter((file) => rank(file) >= 0).sort(byPreference);
  const first = all.find(holdsModel)?.name ?? '';
  const named = isStepName(first) ? withoutStepParts(all) : isUsdName(first) ? withoutUsdParts(all, budget) : all;
  const chosen = named.find(holdsModel);
  if (chosen) {
    // An archive beside a model is more likely its sources or textures than a rival.
    const isRival = (file: UploadedFile): boolean => rank(file) < MODELS.length || rank(chosen) >= MODELS.length;
    warnOfRivals(chosen, named.filter(isRival), warnings);
    return chosen;
  }
  const unnamed = files.filter((file) => rank(file) < 0 && !hasOtherExtension(file)).sort(byPreference);
  const found = unnamed.filter(holdsModel);
  if (found.length > 0) warnOfRivals(found[0], found, warnings);
  // Reading a lone or misnamed file says more about what is wrong with it than a refusal here could.
  const best = found[0] ?? named[0] ?? (files.length === 1 ? unnamed[0] : undefined);
  if (!best) throw unsupportedUpload(files);
  return best;
}

function warnOfRivals(chosen: UploadedFile, models: UploadedFile[], warnings: Warnings): void {
  const rivals = models.filter((file) => file !== chosen && file.size > 0);
  if (rivals.length === 0) return;
  const names = rivals.slice(0, MOST_NAMED).map((file) => quote(file.name));
  const more = rivals.length > MOST_NAMED ? ` and ${rivals.length - MOST_NAMED} more` : '';
  const message = `The upload holds several models. ${quote(chosen.name)} is used, not ${names.join(', ')}${more}.`;
  warnings.add('several_models', message);
}
