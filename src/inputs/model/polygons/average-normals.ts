import { Workspace } from '../../../render/kernels/host/workspace.js';

/** Few enough to stay in the cache on their way through the kernels. */
const CORNERS_A_RUN = 3 * 2 ** 12;
/** Its memory never shrinks, so it is not kept after a larger mesh. */
const MOST_KEPT_BYTES = 2 ** 23;

export interface Averages {
  /** For each place. NaN where no face has an area. */
  normals: Float32Array;
  /** 1 where a face leans too far from the average, or has no area. */
  isCreased: Uint8Array;
}

let kept: Workspace | undefined;

/** `vertices` and `places` have an entry for each corner of each triangle, and there are `count` places. */
export function averageNormals(
  positions: Float32Array,
  vertices: Uint32Array,
  places: Uint32Array,
  count: number,
  leastCosine: number,
): Averages {
  const workspace = kept ?? new Workspace();
  kept = undefined;
  const { kernels } = workspace;
  const averages = workspace.scoped(() => {
    const points = workspace.upload(positions);
    const [normals, isCreased] = [count * 16, count].map(kernels.allocateZeroed);
    const forEachRun = (work: (runVertices: number, runPlaces: number, corners: number) => void): void => {
      for (let start = 0; start < vertices.length; start += CORNERS_A_RUN) {
        const end = Math.min(start + CORNERS_A_RUN, vertices.length);
        workspace.scoped(() => {
          const run = workspace.upload(vertices.subarray(start, end));
          work(run, places === vertices ? run : workspace.upload(places.subarray(start, end)), end - start);
        });
      }
    };
    forEachRun((...run) => kernels.sumFaceNormals(points, ...run, normals));
    kernels.normalizeSums(normals, count);
    forEachRun((...run) => kernels.markCreases(points, ...run, normals, leastCosine, isCreased));
    kernels.packNormals(normals, count);
    return {
      normals: workspace.f32.slice(normals / 4, normals / 4 + count * 3),
      isCreased: workspace.u8.slice(isCreased, isCreased + count),
    };
  });
  if (workspace.u8.length <= MOST_KEPT_BYTES) kept = workspace;
  return averages;
}
