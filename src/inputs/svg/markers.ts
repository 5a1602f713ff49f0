import type { Element } from '../../css/element.js';
import { resolved } from '../../css/values/lengths.js';
import { apply, IDENTITY, multiply, rotation, scaling, translation } from '../../geometry/2d/affine.js';
import { boxAt, isEmpty } from '../../geometry/2d/box.js';
import type { Path } from '../../geometry/2d/path.js';
import { headingOf, type PathVertex, verticesOf } from '../../geometry/2d/path-vertices.js';
import { degrees } from '../../geometry/angle.js';
import { type Item, plainGroup } from '../../render/2d/display-list.js';
import { degreesIn, diagonalOf, numberIn } from './lengths.js';
import { type Painted, stateWithin, type Walk } from './state.js';
import { across, down, fitted, rectangleShape, referencePointOf, showsOverflow, sizeOf, viewBoxOf } from './units.js';

function angleOf(orient: string, vertex: PathVertex, isStart: boolean): number {
  if (orient !== 'auto' && orient !== 'auto-start-reverse') return numberIn(orient) ?? degreesIn(orient) ?? 0;
  return degrees(headingOf(vertex)) + (isStart && orient !== 'auto' ? 180 : 0);
}

function placed(marker: Element, vertex: PathVertex, isStart: boolean, host: Painted, walk: Walk): Item[] {
  walk.spend(1);
  const { attributes } = marker;
  const { style, viewport, deviceFromUser } = host.state;
  const state = { ...stateWithin(marker, deviceFromUser, host.state, walk), host };
  const port = boxAt(0, 0, across(attributes.markerWidth, state) ?? 3, down(attributes.markerHeight, state) ?? 3);
  const viewBox = viewBoxOf(attributes);
  if (isEmpty(port) || (viewBox && isEmpty(viewBox))) return [];
  const portFromContent = viewBox ? fitted(viewBox, port, attributes.preserveAspectRatio) : IDENTITY;
  if (viewBox) state.viewport = sizeOf(viewBox);
  const [x, y] = apply(portFromContent, ...referencePointOf(attributes, viewBox ?? port, state));
  const deviceFromPort = multiply(
    deviceFromUser,
    translation(vertex.x, vertex.y),
    rotation(angleOf(attributes.orient?.trim() ?? '', vertex, isStart)),
    scaling(attributes.markerUnits === 'userSpaceOnUse' ? 1 : resolved(style.strokeWidth, diagonalOf(viewport))),
    translation(-x, -y),
  );
  state.deviceFromUser = multiply(deviceFromPort, portFromContent);
  const items = walk.within(marker, () => walk.childrenOf(marker, state));
  return showsOverflow(state.style) ? items : [plainGroup(items, [rectangleShape(port, deviceFromPort)])];
}

export function markerItems(path: Path, host: Painted, walk: Walk): Item[] {
  const { markerStart, markerMid, markerEnd } = host.state.style;
  const vertices = verticesOf(path, true);
  const uses: [string, PathVertex[]][] = [
    [markerStart, vertices.slice(0, 1)],
    [markerMid, vertices.slice(1, -1)],
    [markerEnd, vertices.slice(-1)],
  ];
  return uses.flatMap(([url, places], i) => {
    const marker = walk.document.find(url);
    if (marker?.name !== 'marker' || walk.closesCircle(marker)) return [];
    return places.flatMap((vertex) => placed(marker, vertex, i === 0, host, walk));
  });
}
