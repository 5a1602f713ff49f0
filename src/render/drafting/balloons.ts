// Where each part of an assembly can be pointed at.
import { boxAround } from '../../geometry/2d/box.js';
import { cross, dot, lerp, subtract, type Vec3 } from '../../geometry/3d/vec3.js';
import { Occluders } from '../3d/edges/occluders.js';
import type { Instance } from '../3d/world.js';
import { type Note, outwardFrom } from './dimensions/leaders.js';
import { type Part, trianglesOf } from './features/parts.js';
import { flat, type View } from './views.js';

const [INSTANCES_TRIED, TRIANGLES_TRIED, SPOTS_KEPT] = [8, 60, 5];

/** Gives the middles of the largest triangles of a part that the view shows. */
function spotFinder(instances: Instance[], view: View): (part: Part, mayBeHidden: boolean) => Vec3[] {
  const { left, top, right, bottom } = view.box;
  const pixel = (Math.max(right - left, bottom - top) || 1) / 1000;
  const onScreen = (point: Vec3, lift = 0): Vec3 => {
    const [x, y] = flat(view, point);
    return [(x - left) / pixel, (y - top) / pixel, dot(point, view.back) / pixel + lift];
  };
  const occluders = new Occluders(
    boxAround([
      [0, 0],
      [1000, 1000],
    ]),
  );
  for (const instance of instances)
    for (const [a, b, c] of trianglesOf(instance)) occluders.add(onScreen(a), onScreen(b), onScreen(c));
  occluders.index();
  return (part, mayBeHidden) =>
    part.instances
      .slice(0, INSTANCES_TRIED)
      .flatMap((instance) => {
        const all = [...trianglesOf(instance)]
          .map(([a, b, c]) => ({
            middle: lerp(lerp(a, b, 0.5), c, 1 / 3),
            area: Math.abs(dot(cross(subtract(b, a), subtract(c, a)), view.back)),
          }))
          .sort((a, b) => b.area - a.area);
        // The largest may all be buried, as a bolt's shank is, so the rest are sampled too.
        const stride = Math.ceil(all.length / TRIANGLES_TRIED);
        return all.filter(({ area }, i) => area > 0 && (i < TRIANGLES_TRIED || i % stride === 0));
      })
      .filter(
        ({ middle }) => mayBeHidden || !occluders.hiddenRanges(onScreen(middle, 0.1), onScreen(middle, 0.1)).length,
      )
      .sort((a, b) => b.area - a.area)
      .slice(0, SPOTS_KEPT)
      .map(({ middle }) => middle);
}

/**
 * A balloon for each part, in the first view that shows it. One that no view shows goes in the second view, and is
 * `unseen`.
 */
export function balloonsOf(
  parts: Part[],
  instances: Instance[],
  views: View[],
): { notes: Map<View, Note[]>; unseen: number } {
  const finders: ReturnType<typeof spotFinder>[] = [];
  const notes = new Map(views.map((view): [View, Note[]] => [view, []]));
  let unseen = 0;
  const point = (item: number, index: number, mayBeHidden: boolean): boolean => {
    const view = views[index];
    finders[index] ??= spotFinder(instances, view);
    const targets = finders[index](parts[item], mayBeHidden).flatMap((spot) => outwardFrom(flat(view, spot), 0));
    if (targets.length) notes.get(view)?.push({ lines: [`${item + 1}`], targets, isBalloon: true });
    return targets.length > 0;
  };
  for (const item of parts.keys()) {
    if (!views.some((_, index) => point(item, index, false)) && point(item, 1, true)) unseen++;
  }
  return { notes, unseen };
}
