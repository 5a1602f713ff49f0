// Everything the host may call. The build derives exports.d.ts from this list.

export { drawBoxShadow } from './2d/box-shadow';
export { filterBlend, filterColorMatrix, filterComposite, filterTransfer } from './2d/filters/colors';
export { filterConvert } from './2d/filters/light';
export { filterLighting } from './2d/filters/lighting';
export { filterBlur, filterMorphology } from './2d/filters/lines';
export { filterConvolve, filterDisplacement, filterOffset, filterTile } from './2d/filters/neighbours';
export { cropTexels, floodTexels, pixelsFromTexels, setFilterSize, texelsFromPixels } from './2d/filters/texels';
export { filterTurbulence } from './2d/filters/turbulence';
export { fillGradientTable } from './2d/gradient-table';
export { recordKeptOutline } from './2d/kept-outlines';
export { fillPolygons, keepPolygons } from './2d/polygons';
export { turnIntoShadow } from './2d/shadow';
export { addStencil, beginStencils, cutStencil, recordStencils, stencilBytes } from './2d/stencils';
export { setBackground } from './3d/background';
export { beginList, listedCount } from './3d/fill';
export { accumulateTile, writeSums } from './3d/filter';
export { layReflection, paintFloor } from './3d/floor';
export { drawPoints, drawSegments } from './3d/marks';
export { boxVertices, measureMesh } from './3d/measure';
export { beginResolve } from './3d/pixel';
export { setProjection } from './3d/project';
export { setRays } from './3d/rays';
export { addInstance, newMesh, reserveInstances, setAttributes } from './3d/records';
export { resolveTile } from './3d/resolve';
export { areFragmentsFull, beginFragments, beginTile, setSink } from './3d/samples';
export { setBackdrop } from './3d/shading/glass';
export { setLighting } from './3d/shading/lighting';
export { setOutput } from './3d/shading/shade';
export { keepOpaqueFragments } from './3d/shadows/cutouts';
export { groundPixels, shadeGround } from './3d/shadows/drop-shadow';
export { addGroundSlice, finishGroundSlices } from './3d/shadows/ground-occlusion';
export { addOccluder, beginOccluders, drawSkyMaps, forgetOcclusion } from './3d/shadows/occlusion';
export { softenShadowMap } from './3d/shadows/penumbra';
export { captureDepths, newShadowMap } from './3d/shadows/shadow-map';
export { newMipmaps } from './3d/textures/mipmaps';
export { newTexture } from './3d/textures/texture';
export { buildHierarchy } from './3d/tracing/bvh';
export { castEyeRays } from './3d/tracing/eye-rays';
export { drawTriangles } from './3d/triangles';
export {
  setBlend,
  setPaintMatrix,
  setTarget,
  useConicGradient,
  useCorners,
  useImage,
  useLayer,
  useLinearGradient,
  useRadialGradient,
  useSolid,
} from './bands/draw';
export { beginRecording, closeLayer, endRecording, flushRecording, openLayer, recordLuminance } from './bands/layers';
export { addToOutput, beginOutput } from './bands/output';
export { recordScissorBox, recordSpans } from './bands/record';
export { allocate, allocateZeroed, mark, release, releaseAll } from './memory';
export { readObjLines, readObjLines, readStlFacets, readXmlTriples, readXmlTriples } from './models/model-text';
export { packFacets } from './models/stl';
export { markCreases, normalizeSums, packNormals, sumFaceNormals } from './models/vertex-normals';
export { flattenPath } from './path/flatten';
export { parseMorePath, parsePathData } from './path/parse';
export {
  beginPolygons,
  contourCount,
  firstContour,
  firstPoint,
  pointCount,
  setPathTransform,
  setPathWindow,
} from './path/polygons';
export { setPen, strokePath } from './path/stroke';
export {
  clearPixels,
  halveSurface,
  isBlank,
  moveSurface,
  newSurface,
  premultiply,
  surfacePixels,
} from './surface';
