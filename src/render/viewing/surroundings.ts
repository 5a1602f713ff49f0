import { causeOf, invalid, quote, RequestError } from '../../base/errors.js';
import { didYouMean } from '../../base/suggest.js';
import { Environment } from '../3d/environment/environment.js';
import { panoramaOf, radianceOf } from '../3d/environment/panorama.js';
import { STUDIO_NAMES, type StudioName, studioNamed } from '../3d/environment/studios.js';
import type { WorldView } from './world-view.js';

const WIDEST_PANORAMA = 1024;

/** The environment that a request names: one of ours, a Radiance file in its upload, or one in a data URI or at a URL. */
export async function environmentOf({
  viewOptions: { environment: name },
  fileNamed,
  context,
}: WorldView): Promise<Environment | undefined> {
  if (name === undefined) return undefined;
  if (STUDIO_NAMES.includes(name as StudioName)) return studioNamed(name as StudioName);
  const { resources } = context;
  const isElsewhere = /^data:/i.test(name) || (/[./]/.test(name) && resources.addressOf(name));
  const bytes = isElsewhere ? resources.need(name, '/environment').bytes : fileNamed?.(name);
  if (!bytes) {
    const other = fileNamed ? 'a file in the upload' : 'a data URI';
    throw invalid(
      '/environment',
      `${quote(name)} is neither ${other} nor one of ${STUDIO_NAMES.join(', ')}.${didYouMean(name, STUDIO_NAMES)}`,
    );
  }
  try {
    const panorama = (await import('../../images/radiance.js')).readRadiance(bytes, context.budget, WIDEST_PANORAMA);
    return new Environment(
      (width) => (panorama.width < width ? panoramaOf(radianceOf(panorama), width) : panorama),
      false,
    );
  } catch (error) {
    throw error instanceof RequestError
      ? error
      : invalid('/environment', `The environment cannot be read: ${causeOf(error)}.`);
  }
}
