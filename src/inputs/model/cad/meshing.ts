import type { Warnings } from '../../../base/warnings.js';
import type { Detail } from '../model.js';
import type { CadUnit, Meshing, Shape } from './opencascade.js';

/** How far a triangle may stray from the true surface. */
const STRAY_PIXELS = 0.25;
const [FEWEST_PIXELS, MOST_PIXELS] = [256, 8192];
/** Keeps small holes round, in radians. */
const ANGULAR_DEFLECTION = 0.5;

/** `size` is the whole model's, in its unit. Without it, each shape is taken to fill the picture. */
export function meshingFor({ pixels }: Detail, linearUnit: CadUnit, size?: number): Meshing {
  const share = STRAY_PIXELS / Math.min(MOST_PIXELS, Math.max(FEWEST_PIXELS, pixels));
  const isKnown = size !== undefined && size * share > 1e-7 && Number.isFinite(size);
  return {
    linearUnit,
    linearDeflectionType: isKnown ? 'absolute_value' : 'bounding_box_ratio',
    linearDeflection: isKnown ? size * share : share,
    angularDeflection: ANGULAR_DEFLECTION,
  };
}

export function warnOfUnmeshed(format: string, shapes: Shape[], warnings: Warnings): void {
  const faces = shapes.flatMap((shape) => shape.brep_faces);
  const failed = faces.filter(({ first, last }) => last < first).length;
  const message = `${failed} of the ${faces.length} faces in the ${format} file cannot be meshed, and are left out.`;
  if (failed > 0) warnings.add('unmeshed_faces', message);
}
