// Raster images, and wipeouts, which are images of the background.
import { cached } from '../../../base/cached.js';
import { quote } from '../../../base/errors.js';
import { type Affine, multiply } from '../../../geometry/2d/affine.js';
import { Path } from '../../../geometry/2d/path.js';
import { projected } from '../../dxf-file/planes.js';
import { isLocal } from '../../side-files.js';
import { boundaryCorners } from '../block-clips.js';
import type { ImageFile } from '../marks.js';
import { extentsOf } from '../path-measures.js';
import { inView, type Plot, type Plotter, type Visit } from '../plotter.js';
import { projectedDirection } from './curves.js';

const Shown = { image: 1, clipped: 4 };

/** The boundary is in pixels from the middle of the top left one. */
function placeOf({ entity, viewFromWorld }: Visit): { path: Path; viewFromImage: Affine } {
  const [width, height] = [entity.number(13, 1), entity.number(23, 1)];
  const [u, v] = [11, 12].map((code) => projectedDirection(viewFromWorld, entity.point(code)));
  const viewFromPixels = multiply(
    [...u, ...v, ...projected(viewFromWorld, entity.point(10))],
    [1, 0, 0, -1, 0, height],
  );
  const isClipped = entity.type === 'WIPEOUT' || (entity.number(280) && entity.number(70) & Shown.clipped);
  const corners = isClipped ? boundaryCorners(entity.points(14)) : [];
  const path = new Path().polygon(corners.map(([x, y]) => [x + 0.5, y + 0.5]));
  if (!corners.length || entity.number(290)) path.rect(0, 0, width, height);
  return { path: inView(path, viewFromPixels), viewFromImage: multiply(viewFromPixels, [width, 0, 0, height, 0, 0]) };
}

export const plotWipeout: Plot = (visit) =>
  visit.plotter.fill(placeOf(visit).path, { color: 'background', opacity: 1 });

/** The path is mostly one of the author's machine, so the bare name is tried too. */
function fileOf(path: string, { files, images, context }: Plotter): ImageFile | undefined {
  return cached(images, path, () => {
    const name = path.slice(path.lastIndexOf('/') + 1);
    const found = [path, name].find((candidate) => isLocal(candidate) && files?.mayHave(candidate));
    const bytes = found && files?.open(found)?.bytes;
    if (!bytes) context.warnings.add('missing_file', `There is no file ${quote(name)}, so only its frame is drawn.`);
    return bytes ? { name, bytes } : undefined;
  });
}

export const plotImage: Plot = (visit) => {
  const { entity, plotter, pen } = visit;
  const { path, viewFromImage } = placeOf(visit);
  const name = plotter.document.byHandle(entity.key(340)).name(1).replaceAll('\\', '/');
  const file = entity.number(70, Shown.image) & Shown.image ? fileOf(name, plotter) : undefined;
  const opacity = pen.opacity * (1 - Math.min(Math.max(entity.number(283), 0), 100) / 100);
  if (file) plotter.add({ kind: 'image', path, file, viewFromImage, opacity, box: extentsOf(path) });
  else plotter.line(path, pen);
};
