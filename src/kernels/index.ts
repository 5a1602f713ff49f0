// Everything the host may call. The build derives exports.d.ts from this list.
export { fillPolygons } from './flat/coverage';
export {
  paintMatrix,
  useCorners,
  useImage,
  useLayer,
  useLinearGradient,
  useRadialGradient,
  useSolid,
} from './flat/paint';
export { blurPlane, turnIntoShadow } from './flat/shadow';
export { paintScissorBox, paintSpans, setBlend, setTarget } from './flat/span';
export { allocate, allocateZeroed, mark, release, releaseAll } from './memory';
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
