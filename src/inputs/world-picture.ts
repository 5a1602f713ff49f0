import { sheetOptions } from '../../schemas/sheet.js';
import type { Picture } from '../render/picture.js';
import { worldPicture } from '../render/viewing/picture.js';
import type { WorldView } from '../render/viewing/world-view.js';

/** A scene or a model as a picture, or as an engineering drawing if a sheet is asked for. */
export async function pictureOfWorld(worldView: WorldView): Promise<Picture> {
  const { viewOptions, camera, format, context } = worldView;
  if (viewOptions.sheet) return (await import('../render/drafting/picture.js')).sheetPicture(worldView);
  for (const key of Object.keys(sheetOptions)) {
    if (viewOptions[key as keyof typeof sheetOptions] !== undefined)
      context.warnings.add('unused_option', `${key} has no effect without sheet.`);
  }
  if (format === 'dxf') {
    // A DXF file is for measuring, so it is of lines and to scale unless the request says otherwise.
    worldView.viewOptions = { ...viewOptions, style: viewOptions.style ?? 'hidden-line' };
    if (!camera.projection && !camera.fov && !camera.position && !camera.stereo) camera.projection = 'orthographic';
  }
  return worldPicture(worldView);
}
