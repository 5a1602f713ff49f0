// The edges and labels of one eye's view, as annotations.
import type { Label } from '../../../schemas/scene.js';
import { parseColor, type Rgba, srgbFromLinear, WHITE } from '../../base/color.js';
import { type Point, scaling } from '../../geometry/2d/affine.js';
import { transformBox } from '../../geometry/2d/box.js';
import { multiply, transformHomogeneous, transformPoint } from '../../geometry/3d/mat4.js';
import type { Vec3 } from '../../geometry/3d/vec3.js';
import { clipHomogeneous } from '../3d/clip.js';
import { chainThrough, scaledChain } from '../3d/edges/chains.js';
import { findLines } from '../3d/edges/hidden-lines.js';
import { PENS } from '../3d/edges/tracing.js';
import { markRadius } from '../3d/marks.js';
import { clipFromWorld, screenFromView } from '../3d/projection.js';
import type { Instance } from '../3d/world.js';
import type { Measures } from '../picture.js';
import type { Annotations, Strokes } from './annotations.js';
import type { Eye } from './stereo.js';
import type { WorldView } from './world-view.js';

const DARK_INK: Rgba = [0.09, 0.1, 0.13, 1];
const LIGHT_INK: Rgba = [0.9, 0.92, 0.95, 1];
/** In pixels. A coarser polygon keeps its corners, since the shading shows them. */
const MOST_STRAY_OVER_SHADING = 0.75;
/** A DXF file has no size of its own, and is cut or zoomed into, so its lines are found as for a picture this large. */
export const DXF_PIXELS = 4096;

/** Dark, unless the background is. */
export function inkOn([r, g, b, a]: Rgba): Rgba {
  return a > 0.5 && 0.3 * r + 0.6 * g + 0.1 * b < 0.4 ? LIGHT_INK : DARK_INK;
}

export function projectorOf({ shot, box }: Eye): (point: Vec3) => Point {
  const screenFromWorld = multiply(screenFromView(shot, box), shot.viewFromWorld);
  return (point) => {
    const [x, y] = transformPoint(screenFromWorld, point);
    return [x, y];
  };
}

function colorOf({ material, mesh }: Instance, ink: Rgba): Rgba {
  const [r, g, b, a] = material.color;
  return mesh.colors ? ink : [srgbFromLinear(r), srgbFromLinear(g), srgbFromLinear(b), a];
}

export function edgeStrokes(
  instances: Instance[],
  { shot, box }: Eye,
  { viewOptions, format, context: { warnings } }: WorldView,
  background: Rgba,
): Strokes[] {
  const { style, creaseAngle, lineWidth = 1.25, lineColor } = viewOptions;
  const ink =
    lineColor === undefined ? (style === 'edges' ? DARK_INK : inkOn(background)) : parseColor(lineColor, '/lineColor');
  // Over a shaded picture, the scene's own lines and points have been drawn already.
  const drawn = style === 'edges' ? instances.filter(({ mesh }) => mesh.kind === 'triangles') : instances;
  const fineness =
    format === 'dxf' ? Math.max(1, DXF_PIXELS / Math.max(box.right - box.left, box.bottom - box.top)) : 1;
  const found = findLines(drawn, shot, transformBox(scaling(fineness), box), {
    creaseAngle,
    removesHidden: style !== 'wireframe',
    keepsHidden: viewOptions.hiddenEdges === 'dashed',
    mostStray: style === 'edges' ? MOST_STRAY_OVER_SHADING : undefined,
    warnings,
  });
  return found.flatMap(({ source, ...lines }): Strokes[] => {
    const [visible, tangent, hidden] = PENS.map((pen) =>
      fineness > 1 ? lines[pen].map((chain) => scaledChain(chain, 1 / fineness)) : lines[pen],
    );
    const [color, width] = source ? [colorOf(source, ink), markRadius(source, 1, 0) * 2] : [ink, lineWidth];
    const dash = Math.max(3, width * 3.2);
    return [
      {
        role: 'hidden',
        chains: hidden,
        color: [color[0], color[1], color[2], color[3] * 0.65],
        width: width * 0.7,
        dashes: [dash, dash * 0.7],
      },
      { role: 'tangent', chains: tangent, color, width: width * 0.45 },
      { role: 'visible', chains: visible, color, width },
    ];
  });
}

/** The first eye's view of the world in its own lengths, with the world's origin where that is seen. */
export function measuresOf({ shot, box }: Eye, { unit, scale, context }: WorldView): Measures {
  if (shot.isPerspective)
    context.warnings.add(
      'not_to_scale',
      'A perspective view is to scale only at its target. Give projection=orthographic.',
    );
  const size =
    ((shot.window.top - shot.window.bottom) * (shot.isPerspective ? shot.focus : 1)) / (box.bottom - box.top);
  const [x, y] = shot.isPerspective ? [box.left, box.bottom] : projectorOf({ shot, box })([0, 0, 0]);
  return {
    unit: unit as Measures['unit'],
    modelFromDevice: [size / scale, 0, 0, -size / scale, -x * size, y * size],
    paperPixel: 25.4 / 96 / scale,
  };
}

/** A label whose point is outside the view is clipped, as the point would be. */
export function labelsOf(labels: Label[], eye: Eye, background: Rgba): Annotations {
  const [toClip, project] = [clipFromWorld(eye.shot), projectorOf(eye)];
  const annotations: Annotations = { strokes: [], captions: [] };
  for (const [i, { position, text, offset = [0, 0], fontSize: size = 13, ...label }] of labels.entries()) {
    const color = label.color === undefined ? inkOn(background) : parseColor(label.color, `/labels/${i}/color`);
    const clip = transformHomogeneous(toClip, position);
    if (!clipHomogeneous(clip, clip)) continue;
    const [x, y] = project(position);
    const [r, g, b] = background[3] > 0.5 ? background : WHITE;
    annotations.captions.push({ text, at: [x + offset[0], y + offset[1]], size, color, halo: [r, g, b, 0.85] });
    // The leader stops at about the edge of the text.
    const share =
      1 - Math.min((text.length * size * 0.3 + 3) / Math.abs(offset[0]), (size * 0.75) / Math.abs(offset[1]));
    if (share > 0)
      annotations.strokes.push({
        role: 'leader',
        chains: [
          chainThrough([
            [x, y],
            [x + offset[0] * share, y + offset[1] * share],
          ]),
        ],
        color,
        width: 1,
      });
  }
  return annotations;
}
