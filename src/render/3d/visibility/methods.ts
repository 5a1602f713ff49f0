// The ways of finding what each sample sees. They share the set-up before them and the shading after.
import { overFixedLimit } from '../../../base/limits.js';
import { primitiveCount } from '../../../geometry/3d/mesh.js';
import { Sink } from '../../kernels/constants.js';
import type { Stage, StagedInstance } from '../stage.js';
import { drawByBsp } from './bsp.js';
import { type Facet, facetOf } from './facet.js';
import { drawByDepthSort } from './painter.js';
import { SampleGrid, type TileSamples } from './sample-grid.js';
import { drawByScanline } from './scanline.js';
import { drawByWarnock } from './warnock.js';

/** Leaves in each sample the depth and id of the nearest of the instances' triangles. */
export type VisibilityMethod = (instances: StagedInstance[], tile: TileSamples) => void;

/** A clipped triangle can come out as this many. */
const MOST_PIECES = 7;

/** For the methods that work on polygons: the kernels transform, clip and cull, and hand over what is left. */
function onFacets(draw: (facets: Facet[], grid: SampleGrid) => void): (stage: Stage) => VisibilityMethod {
  return ({ workspace }) =>
    (instances, tile) => {
      const { kernels } = workspace;
      const triangles = instances.reduce((sum, { mesh }) => sum + primitiveCount(mesh), 0);
      for (const capacity of [triangles + 1024, triangles * MOST_PIECES]) {
        const list = kernels.allocate(capacity * 80);
        kernels.beginList(list, capacity);
        kernels.setSink(Sink.List);
        for (const { index } of instances) kernels.drawTriangles(index, false);
        kernels.setSink(Sink.Depth);
        if (kernels.listedCount() > capacity) continue;
        const values = workspace.f64.subarray(list / 8);
        const facets = Array.from({ length: kernels.listedCount() }, (_, i) => facetOf(values, i * 10));
        draw(facets, new SampleGrid(workspace, tile));
        return;
      }
    };
}

const METHODS = {
  'z-buffer': {
    mostTriangles: Infinity,
    prepare:
      ({ workspace }: Stage): VisibilityMethod =>
      (instances) => {
        for (const { index } of instances) workspace.kernels.drawTriangles(index, false);
      },
  },
  scanline: { mostTriangles: 500_000, prepare: onFacets(drawByScanline) },
  painter: { mostTriangles: 100_000, prepare: onFacets(drawByDepthSort) },
  bsp: { mostTriangles: 200_000, prepare: onFacets(drawByBsp) },
  warnock: { mostTriangles: 500_000, prepare: onFacets(drawByWarnock) },
  raytrace: {
    mostTriangles: 4e6,
    prepare({ workspace, triangleCount }: Stage): VisibilityMethod {
      workspace.kernels.buildHierarchy(triangleCount);
      return (_, { tileFromStage, pass }) =>
        workspace.kernels.castEyeRays(workspace.upload(Float32Array.from(tileFromStage)), pass.count);
    },
  },
};
export type Visibility = keyof typeof METHODS;

export function prepareVisibility(name: Visibility, stage: Stage): VisibilityMethod {
  const { mostTriangles, prepare } = METHODS[name];
  const { triangleCount } = stage;
  if (triangleCount > mostTriangles)
    throw overFixedLimit(`triangles for the ${name} method`, triangleCount, mostTriangles, 'Use z-buffer.');
  return prepare(stage);
}
