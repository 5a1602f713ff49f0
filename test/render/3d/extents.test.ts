import { expect, it } from 'vitest';
import { IDENTITY, rotation } from '../../../src/geometry/3d/mat4.js';
import { InstanceSet } from '../../../src/render/3d/instance-set.js';
import { ResourceCache } from '../../../src/render/3d/resource-cache.js';
import { Workspace } from '../../../src/render/kernels/host/workspace.js';

it('measures a mesh alike when the memory has to grow meanwhile', () => {
  const workspace = new Workspace();
  const mesh = { kind: 'points', positions: Float32Array.from({ length: 30_000 }, (_, i) => Math.sin(i)) };
  const set = new InstanceSet(new ResourceCache(workspace), [{ mesh, material: {}, worldFromMesh: IDENTITY }]);
  const turn = rotation([0, 1, 0], 30);
  const expected = set.extents(turn);
  const before = workspace.u8.length;
  // Room is left for the matrix, and not for the clusters.
  workspace.kernels.allocate(before - workspace.kernels.mark() - 1024);
  expect(workspace.u8.length).toBe(before);
  expect(set.extents(turn)).toEqual(expected);
  expect(workspace.u8.length).toBeGreaterThan(before);
});
