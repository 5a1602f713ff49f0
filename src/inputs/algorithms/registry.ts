// Every classic method, by name. The list, validation, the OpenAPI document and the manual's table all come from here.

import { selfContained } from '../../validation/json-schema.js';
import { clipCohenSutherland } from './clipping/cohen-sutherland.js';
import { clipCyrusBeck } from './clipping/cyrus-beck.js';
import { clipGreinerHormann } from './clipping/greiner-hormann.js';
import { clipInClipSpace } from './clipping/homogeneous.js';
import { clipLiangBarsky } from './clipping/liang-barsky.js';
import { clipLiangBarskyPolygon } from './clipping/liang-barsky-polygon.js';
import { clipMaillot } from './clipping/maillot.js';
import { clipNichollLeeNicholl } from './clipping/nicholl-lee-nicholl.js';
import { clipSutherlandHodgman } from './clipping/sutherland-hodgman.js';
import { clipText } from './clipping/text.js';
import { clipVatti } from './clipping/vatti.js';
import { clipWeilerAtherton } from './clipping/weiler-atherton.js';
import { circleBresenham } from './curves/circle-bresenham.js';
import { circleCartesian } from './curves/circle-cartesian.js';
import { circleDda } from './curves/circle-dda.js';
import { circleMidpoint } from './curves/circle-midpoint.js';
import { circlePolar } from './curves/circle-polar.js';
import { conicTrace } from './curves/conic-trace.js';
import { ellipseMidpoint } from './curves/ellipse-midpoint.js';
import { ellipseCut, ellipseSector, ellipseSegment } from './ellipses/areas.js';
import { ellipseOverlap } from './ellipses/overlap.js';
import { fillBilinear } from './fills/bilinear.js';
import { fillFishkin } from './fills/fishkin.js';
import { fillScanline } from './fills/scanline.js';
import { fillBoundary, fillFlood } from './fills/seed.js';
import { fillSmith } from './fills/smith.js';
import { barycentric } from './geometry/barycentric.js';
import { boundingVolumes } from './geometry/bounds.js';
import { convexity } from './geometry/convexity.js';
import { distanceBetween } from './geometry/distance.js';
import { intersect } from './geometry/intersect.js';
import { pointInPolygon } from './geometry/point-in-polygon.js';
import { windowSurround } from './geometry/window-surround.js';
import { bitBlit } from './images/bit-blit.js';
import { convolve } from './images/convolve.js';
import { paletteAnimation } from './images/palette-animation.js';
import { lineAntialiased } from './lines/antialiased.js';
import { lineBresenham } from './lines/bresenham.js';
import { lineDda } from './lines/dda.js';
import { lineDoubleStep } from './lines/double-step.js';
import { lineSlope } from './lines/slope.js';
import { lineSubpixel } from './lines/subpixel.js';
import type { Method } from './method.js';
import { billiards } from './motion/billiards.js';
import { followPath } from './motion/follow-path.js';
import { chaosGame } from './plots/chaos-game.js';
import { escapeTime } from './plots/escape-time.js';
import { floatingHorizon } from './plots/floating-horizon.js';
import { functionGraph } from './plots/function-graph.js';
import { integralCurve } from './plots/integral-curve.js';
import { lSystem } from './plots/l-system.js';
import { midpointDisplacement } from './plots/midpoint-displacement.js';
import { turtle } from './plots/turtle.js';
import { turtleOnCube } from './plots/turtle-on-cube.js';
import { borderFollow } from './regions/border-follow.js';
import { components } from './regions/components.js';
import { medialAxis } from './regions/medial-axis.js';
import { medialRebuild } from './regions/medial-rebuild.js';
import { treeBoolean } from './regions/tree-boolean.js';
import { octree, quadtree } from './regions/trees.js';
import { boundaryToCsg } from './solids/boundary-to-csg.js';
import { csgMembership } from './solids/csg-membership.js';
import { eulerOperators } from './solids/euler-operators.js';
import { pointInPolyhedron } from './solids/point-in-polyhedron.js';
import { fractalSurface, generativeSurface, tricubic } from './solids/surfaces.js';
import { wingedEdge } from './solids/winged-edge.js';
import { calibrate } from './viewing/calibrate.js';
import { forwardKinematics } from './viewing/forward-kinematics.js';
import { project } from './viewing/project.js';
import { reconstruct } from './viewing/reconstruct.js';
import { sphericalInterpolation } from './viewing/slerp.js';
import { bsp } from './visibility/bsp.js';
import { painter } from './visibility/painter.js';
import { roberts } from './visibility/roberts.js';
import { warnock } from './visibility/warnock.js';
import { zBuffer } from './visibility/z-buffer.js';

export const METHODS: Record<string, Method> = {
  'line-slope': lineSlope,
  'line-dda': lineDda,
  'line-bresenham': lineBresenham,
  'line-midpoint': lineBresenham,
  'line-double-step': lineDoubleStep,
  'line-subpixel': lineSubpixel,
  'line-antialiased': lineAntialiased,
  'circle-cartesian': circleCartesian,
  'circle-polar': circlePolar,
  'circle-dda': circleDda,
  'circle-midpoint': circleMidpoint,
  'circle-bresenham': circleBresenham,
  'ellipse-midpoint': ellipseMidpoint,
  'conic-trace': conicTrace,
  'fill-scanline': fillScanline,
  'fill-flood': fillFlood,
  'fill-boundary': fillBoundary,
  'fill-smith': fillSmith,
  'fill-fishkin': fillFishkin,
  'fill-bilinear': fillBilinear,
  convolve,
  'bit-blit': bitBlit,
  'border-follow': borderFollow,
  components,
  'medial-axis': medialAxis,
  'medial-rebuild': medialRebuild,
  quadtree,
  octree,
  'tree-boolean': treeBoolean,
  'clip-cohen-sutherland': clipCohenSutherland,
  'clip-liang-barsky': clipLiangBarsky,
  'clip-nicholl-lee-nicholl': clipNichollLeeNicholl,
  'clip-cyrus-beck': clipCyrusBeck,
  'clip-homogeneous': clipInClipSpace,
  'clip-sutherland-hodgman': clipSutherlandHodgman,
  'clip-liang-barsky-polygon': clipLiangBarskyPolygon,
  'clip-maillot': clipMaillot,
  'clip-weiler-atherton': clipWeilerAtherton,
  'clip-greiner-hormann': clipGreinerHormann,
  'clip-vatti': clipVatti,
  'clip-text': clipText,
  'point-in-polygon': pointInPolygon,
  barycentric,
  'window-surround': windowSurround,
  convexity,
  bounds: boundingVolumes,
  intersect,
  distance: distanceBetween,
  'ellipse-sector': ellipseSector,
  'ellipse-segment': ellipseSegment,
  'ellipse-cut': ellipseCut,
  'ellipse-overlap': ellipseOverlap,
  'point-in-polyhedron': pointInPolyhedron,
  'csg-membership': csgMembership,
  'boundary-to-csg': boundaryToCsg,
  'winged-edge': wingedEdge,
  'euler-operators': eulerOperators,
  'fractal-surface': fractalSurface,
  'generative-surface': generativeSurface,
  tricubic,
  'z-buffer': zBuffer,
  painter,
  bsp,
  warnock,
  roberts,
  project,
  reconstruct,
  calibrate,
  'forward-kinematics': forwardKinematics,
  slerp: sphericalInterpolation,
  'follow-path': followPath,
  billiards,
  'palette-animation': paletteAnimation,
  'function-graph': functionGraph,
  'floating-horizon': floatingHorizon,
  turtle,
  'turtle-on-cube': turtleOnCube,
  'l-system': lSystem,
  'integral-curve': integralCurve,
  'chaos-game': chaosGame,
  'midpoint-displacement': midpointDisplacement,
  'escape-time': escapeTime,
};

export function listMethods(): object[] {
  return Object.entries(METHODS).map(([name, { summary, input, example }]) => ({
    name,
    summary,
    schema: selfContained(input),
    example,
  }));
}
