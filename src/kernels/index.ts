// Everything the host may call. The build derives exports.d.ts from this list.

export {
  paintMatrix,
  useCorners,
  useImage,
  useLayer,
  useLinearGradient,
  useRadialGradient,
  useSolid,
} from './flat/paint';
export { fillPolygons } from './flat/polygons';
export { blurPlane, turnIntoShadow } from './flat/shadow';
export { paintScissorBox, paintSpans, setBlend, setTarget } from './flat/span';
export { addStencil, beginStencils, cutStencil, paintStencils, stencilBytes } from './flat/stencils';
export { allocate, allocateZeroed, mark, release, releaseAll } from './memory';
export { buildHierarchy } from './solid/bvh';
export { beginList, listedCount } from './solid/fill';
export { accumulateTile, writeSums } from './solid/filter';
export { setLights } from './solid/lights';
export { drawPoints, drawSegments } from './solid/marks';
export { measureMesh } from './solid/measure';
export { newMipmaps } from './solid/mipmaps';
export { beginResolve } from './solid/pixel';
export { setProjection } from './solid/project';
export { setRays } from './solid/rays';
export { addInstance, newMaterial, newMesh, reserveInstances, setAttributes } from './solid/records';
export { resolveTile } from './solid/resolve';
export { areFragmentsFull, beginFragments, beginTile, setSink } from './solid/samples';
export { setOutput } from './solid/shade';
export { captureDepths, newShadowMap, setOcclusion } from './solid/shadow-map';
export { newTexture } from './solid/texture';
export { castEyeRays, setTraceBackground } from './solid/trace';
export { drawTriangles } from './solid/triangles';
export { packFacets } from './stl';
export {
  clearPixels,
  dropAlpha,
  halveSurface,
  isBlank,
  isOpaque,
  moveSurface,
  newSurface,
  premultiply,
  surfacePixels,
  unpremultiply,
} from './surface';
