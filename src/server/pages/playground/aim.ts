// The options that turn a camera a little from where it is: where the options, or else the scene, have put it.
import type { Camera } from '../../../../schemas/camera.js';
import { add, cross, dot, length, normalize, subtract, times, type Vec3 } from '../../../geometry/3d/vec3.js';
import { cosSin, degrees } from '../../../geometry/angle.js';
import { anglesOf, isAxonometric } from '../../../render/viewing/named-views.js';
import type { Query } from '../link.js';
import { type Call, isSolid, settingOf } from './call.js';

/** Changes of azimuth and elevation, and a factor of zoom. */
export type Move = [across: number, up: number, closer: number];

/** Takes away all that a move may have set. */
export const UNAIMED: Query = { view: '', azimuth: '', elevation: '', zoom: '', camera: '', projection: '' };
/** An eye straight above its target would lose its way round. */
const STEEPEST = 89;

const clamp = (value: number, least: number, most: number): number => Math.min(most, Math.max(least, value));
/** Fine enough that the slowest drag adds up. */
const rounded = (value: number): number => Number(value.toPrecision(6));

function parsed(json = ''): Record<string, unknown> | undefined {
  try {
    return Object(JSON.parse(json));
  } catch {
    return undefined;
  }
}

/** Undefined while the text is not JSON. */
export function cameraOfScene(text: string): Camera | undefined {
  const scene = parsed(text);
  return scene && Object(scene.camera);
}

/** A sheet is drawn to scale. */
export const canZoom = (call: Call): boolean => isSolid(call) && !settingOf(call, 'sheet');

/** Labelled views set their own cameras, and one of a model's file is not known here. */
export const canTurn = (call: Call): boolean =>
  canZoom(call) && !settingOf(call, 'views') && !call.query.fileCamera && (call.query.camera ?? '{')[0] === '{';

function swung(offset: Vec3, givenUp: Vec3, across: number, up: number): Vec3 {
  const axis = normalize(givenUp);
  const rise = dot(offset, axis);
  const flat = subtract(offset, times(axis, rise));
  // From straight above, the bottom of the picture is towards +z.
  const out = normalize(length(flat) > length(offset) * 1e-9 ? flat : cross([1, 0, 0], axis));
  const elevation = clamp(degrees(Math.atan2(rise, length(flat))) + up, -STEEPEST, STEEPEST);
  const [[cosA, sinA], [cosE, sinE]] = [cosSin(across), cosSin(elevation)];
  const turned = add(times(out, cosA), times(cross(axis, out), sinA));
  return times(add(times(turned, cosE), times(axis, sinE)), length(offset));
}

/** A camera that is placed by its eye or its view plane keeps its distance, its target and its lens. */
function movedCamera(camera: Camera, [across, up]: Move): Camera | undefined {
  const short = (vector: Vec3): [number, number, number] => [
    rounded(vector[0]),
    rounded(vector[1]),
    rounded(vector[2]),
  ];
  const { position, target = [0, 0, 0], vrp, vpn, vup, prp, window, front, back } = camera;
  if (position) {
    const offset = swung(subtract(position, target), camera.up ?? [0, 1, 0], across, up);
    return { ...camera, position: short(add(target, offset)) };
  }
  if ([vrp, vpn, vup, prp, window, front, back].every((field) => field === undefined)) return undefined;
  return { ...camera, vpn: short(swung(vpn ?? [0, 0, 1], vup ?? [0, 1, 0], across, up)) };
}

export function aimAfter(call: Call, move: Move): Query {
  const [{ query }, [across, up, closer]] = [call, move];
  const own: Camera = parsed(query.camera) ?? cameraOfScene(call.text) ?? {};
  if (closer !== 1) return { zoom: `${rounded(clamp(Number(query.zoom ?? own.zoom ?? 1) * closer, 0.05, 1000))}` };
  if (!canTurn(call)) return {};
  const isReplaced = Boolean(query.view || isAxonometric(query.projection));
  const moved = !isReplaced && !query.azimuth && !query.elevation && movedCamera(own, move);
  if (moved) return { camera: JSON.stringify(moved) };
  const now = { ...(isReplaced ? { projection: own.projection } : own), ...query } as Camera;
  const [azimuth, elevation] = anglesOf(now).map(Number);
  return {
    view: '',
    ...((isAxonometric(now.projection) || (isAxonometric(now.view) && !query.projection)) && {
      projection: 'orthographic',
    }),
    azimuth: `${rounded((azimuth + across) % 360)}`,
    elevation: `${rounded(clamp(elevation + up, -90, 90))}`,
  };
}
