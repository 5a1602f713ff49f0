import { RequestError } from '../../../../base/errors.js';
import type { Warnings } from '../../../../base/warnings.js';
import type { SceneContents } from '../../choices.js';
import type { Accessors } from '../data/accessors.js';
import type { Entry } from '../file/entry.js';
import { variantNamesOf } from '../materials/variants.js';
import { durationOf } from './animation.js';
import { camerasOf, isOrthographic } from './cameras.js';
import { lightsOf } from './lights.js';

export function listContents(root: Entry, accessors: Accessors, warnings: Warnings): SceneContents {
  /** The model can be drawn without these, so a fault in them refuses nothing. */
  const listed = <T>(list: () => T[]): T[] => {
    try {
      return list();
    } catch (error) {
      if (!(error instanceof RequestError && error.code === 'damaged_model')) throw error;
      warnings.add('invalid_attribute', error.message);
      return [];
    }
  };
  return {
    variants: listed(() => variantNamesOf(root)),
    animations: listed(() =>
      root.list('animations').map((animation) => ({
        name: animation.name() ?? null,
        duration: Number(durationOf(animation, accessors).toPrecision(7)),
      })),
    ),
    cameras: listed(() =>
      camerasOf(root).map(({ camera, name }) => ({
        name: name ?? null,
        type: isOrthographic(camera) ? ('orthographic' as const) : ('perspective' as const),
      })),
    ),
    lights: listed(() =>
      lightsOf(root).map((light) => ({
        name: light.name() ?? null,
        type: light.text('type') ?? light.missing('type'),
      })),
    ),
  };
}
