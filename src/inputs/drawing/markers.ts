import type { Marker } from '../../../schemas/drawing-style.js';
import { type Affine, multiply, type Point, scaling } from '../../geometry/2d/affine.js';
import { Path } from '../../geometry/2d/path.js';
import { headingOf, type PathVertex, verticesOf } from '../../geometry/2d/path-vertices.js';
import { PLAIN_STROKE } from '../../geometry/2d/stroke.js';
import type { Ink, Item, Shape } from '../../render/2d/display-list.js';
import type { State, Walk } from './state.js';

interface Design {
  /** One unit long, with the vertex at the origin and the path arriving along +x. */
  path: Path;
  isFilled: boolean;
  /** How much of the line it covers, so that a blunt end does not show through a point. */
  trim: number;
}

const polygon = (...points: Point[]): Path => new Path().polygon(points);

const DESIGNS: Record<string, Design> = {
  arrow: { path: polygon([0, 0], [-1, 0.4], [-0.78, 0], [-1, -0.4]), isFilled: true, trim: 0.7 },
  triangle: { path: polygon([0, 0], [-1, 0.42], [-1, -0.42]), isFilled: true, trim: 0.85 },
  'open-arrow': {
    path: new Path().polyline([
      [-0.85, 0.42],
      [-0.06, 0],
      [-0.85, -0.42],
    ]),
    isFilled: false,
    trim: 0.1,
  },
  circle: { path: new Path().ellipse(0, 0, 0.36, 0.36), isFilled: true, trim: 0 },
  square: { path: new Path().rect(-0.33, -0.33, 0.66, 0.66), isFilled: true, trim: 0 },
  diamond: { path: polygon([0.5, 0], [0, 0.4], [-0.5, 0], [0, -0.4]), isFilled: true, trim: 0 },
  bar: { path: new Path().moveTo(0, -0.5).lineTo(0, 0.5), isFilled: false, trim: 0 },
};

type Key = 'markerStart' | 'markerMid' | 'markerEnd';

function placedAt(vertex: PathVertex, heading: number): Affine {
  const [cos, sin] = [Math.cos(heading), Math.sin(heading)];
  return [cos, sin, -sin, cos, vertex.x, vertex.y];
}

/** The markers of a stroked shape. It shortens the shape's stroke where they need the room. */
export function markerItems(shape: Shape, ink: Ink, state: State, walk: Walk): Item[] {
  const vertices = verticesOf(shape.path);
  const { width } = shape.strokeStyle;
  const place = (key: Key, vertex: PathVertex): Item[] => {
    const field: Marker = state.style[key] ?? 'none';
    const marker = typeof field === 'string' ? { type: field, size: undefined } : field;
    if ('type' in marker && marker.type === 'none') return [];
    walk.context.budget.spend('elements', 1);
    // A marker at the start points back along the path, as with SVG's auto-start-reverse.
    const frame = multiply(
      shape.deviceFromPath,
      placedAt(vertex, headingOf(vertex) + (key === 'markerStart' ? Math.PI : 0)),
    );
    if ('ref' in marker) {
      const style = { fill: state.style.stroke, antialias: state.style.antialias };
      const inner = {
        ...state,
        style,
        sources: { fill: state.sources.stroke },
        deviceFromUser: multiply(frame, scaling(marker.size ?? 1)),
      };
      return walk.itemsOfDefinition(marker.ref, `${state.sources[key]}/${key}/ref`, inner);
    }
    const { path, isFilled, trim } = DESIGNS[marker.type];
    const size = marker.size ?? Math.min(width * 8, width * 3 + 5);
    if (key !== 'markerMid') shape.strokeStyle[key === 'markerStart' ? 'trimStart' : 'trimEnd'] = trim * size;
    const strokeStyle = { ...PLAIN_STROKE, width: width / size, cap: 'round', join: 'round' } as const;
    return [
      {
        ...shape,
        path,
        deviceFromPath: multiply(frame, scaling(size)),
        fill: isFilled ? ink : undefined,
        stroke: isFilled ? undefined : ink,
        strokeStyle,
      },
    ];
  };
  if (!vertices.length) return [];
  const inner = state.style.markerMid ? vertices.slice(1, -1).flatMap((vertex) => place('markerMid', vertex)) : [];
  return [...place('markerStart', vertices[0]), ...inner, ...place('markerEnd', vertices[vertices.length - 1])];
}
