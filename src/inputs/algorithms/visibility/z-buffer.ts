import { IDENTITY } from '../../../geometry/3d/mat4.js';
import { InstanceSet } from '../../../render/3d/instance-set.js';
import { DEFAULT_MATERIAL } from '../../../render/3d/material.js';
import { ResourceCache } from '../../../render/3d/resource-cache.js';
import { Stage } from '../../../render/3d/stage.js';
import { valueAt } from '../../../render/3d/visibility/facet.js';
import type { Instance } from '../../../render/3d/world.js';
import { INK, short } from '../figures/style.js';
import { method } from '../method.js';
import type { Shown } from './screen.js';
import { facetsOf, onScreen, outlineOf, SCREEN_EXAMPLE, ScreenInput, screenFigure } from './screen.js';

export const zBuffer = method({
  summary: 'Keeps the nearest depth so far in each pixel. The polygons may come in any order.',
  input: ScreenInput,
  example: SCREEN_EXAMPLE,
  run(screen, steps) {
    const facets = facetsOf(screen);
    const [farthest, nearest] = [
      Math.min(...facets.map((facet) => facet.farthest)) - 1,
      Math.max(...facets.map((facet) => facet.nearest)) + 1,
    ];
    const instances = facets.map((facet): Instance => {
      const corners = outlineOf(facet).map(([x, y]) => [
        x,
        y,
        (valueAt(facet.depth, x, y) - farthest) / (nearest - farthest),
      ]);
      const positions = Float32Array.from(
        corners.slice(2).flatMap((corner, i) => [corners[0], corners[i + 1], corner].flat()),
      );
      return {
        mesh: { kind: 'triangles', positions },
        material: { ...DEFAULT_MATERIAL, doubleSided: true },
        worldFromMesh: IDENTITY,
      };
    });
    return onScreen(screen, (_, read, workspace) => {
      const stage = new Stage(new InstanceSet(new ResourceCache(workspace), instances), undefined);
      stage.project(stage.viewFromStage);
      const now = (): { shown: Shown; depths: (number | null)[][] } => {
        const { ids, depths } = read();
        const ownerOf = (id: number): number =>
          facets[stage.instances.findLastIndex(({ firstId }) => firstId <= id + 1)].id - 1;
        return {
          shown: ids.map((row) => row.map((id) => (id === null ? null : ownerOf(id)))),
          depths: depths.map((row) =>
            row.map((depth) => (depth ? Math.round((farthest + depth * (nearest - farthest)) * 1e3) / 1e3 + 0 : null)),
          ),
        };
      };
      for (const { index } of stage.instances) {
        workspace.kernels.drawTriangles(index, false);
        const [polygon, { shown, depths }] = [facets[index].id - 1, now()];
        steps.add({ polygon, written: shown.flat().filter((owner) => owner === polygon).length, depths });
      }
      return now();
    });
  },
  figure(screen, { shown, depths }) {
    const figure = screenFigure('Each pixel holds the greatest depth that was drawn there', screen, shown);
    for (const [y, row] of depths.entries())
      for (const [x, depth] of row.entries())
        if (depth !== null) figure.label([x, y], short(Math.round(depth * 10) / 10), INK.text, true);
    return figure;
  },
});
