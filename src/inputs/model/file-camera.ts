import type { Camera } from '../../../schemas/camera.js';
import { invalid } from '../../base/errors.js';
import { type Mat4, transformDirection, transformPoint } from '../../geometry/3d/mat4.js';
import { add, cross, dot, length, normalize, subtract, times, type Vec3 } from '../../geometry/3d/vec3.js';

/** A camera as a file describes it. It looks down its own -z, with y up. */
export interface FileCamera {
  worldFromCamera: Mat4;
  isPerspective: boolean;
  /** Half the height of its frame; in a perspective, at a distance of 1. */
  halfHeight: number;
  /** Its frame's width over its height, if the file says. */
  aspect?: number;
  near?: number;
  far?: number;
}

/** The same view in a picture of any shape: the whole of the camera's frame shows. It converges on `subject`. */
export function cameraOf(source: FileCamera, aspect: number, subject: Vec3): Camera {
  const { worldFromCamera, isPerspective, near, far } = source;
  const position = transformPoint(worldFromCamera, [0, 0, 0]);
  const ahead = normalize(transformDirection(worldFromCamera, [0, 0, -1]));
  const up = normalize(transformDirection(worldFromCamera, [0, 1, 0]));
  if (!(length(cross(ahead, up)) > 1e-6))
    throw invalid('/camera', "The file's camera is scaled to nothing, so it has no direction to look in.");
  const toSubject = subtract(subject, position);
  const distance = Math.max(dot(toSubject, ahead), length(toSubject) / 4) || 1;
  const half = source.halfHeight * Math.max(1, (source.aspect ?? aspect) / aspect);
  const lens: Camera = isPerspective
    ? { fov: (Math.atan(half) * 360) / Math.PI }
    : { projection: 'orthographic', height: half * 2 };
  return {
    position: [...position],
    target: [...add(position, times(ahead, distance))],
    up: [...up],
    near,
    far,
    ...lens,
  };
}
