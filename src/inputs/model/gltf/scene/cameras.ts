import { invalid } from '../../../../base/errors.js';
import { type Choice, indexOfChoice } from '../../choices.js';
import type { FileCamera } from '../../file-camera.js';
import type { Entry } from '../file/entry.js';
import type { Hierarchy } from './hierarchy.js';

export const isOrthographic = (camera: Entry): boolean => camera.text('type') === 'orthographic';

/** Each camera with the first node that holds it. One with no name of its own goes by that node's. */
export function camerasOf(root: Entry): { camera: Entry; node?: Entry; name?: string }[] {
  const holders = new Map(
    root
      .list('nodes')
      .toReversed()
      .map((node) => [node.link('camera', 'cameras'), node]),
  );
  return root.list('cameras').map((camera) => {
    const node = holders.get(camera);
    return { camera, node, name: camera.name() ?? node?.name() };
  });
}

/** The node of the chosen camera. Editors show the node's name, so that is understood too. */
export function cameraNodeOf(root: Entry, choice: Choice): Entry {
  const cameras = camerasOf(root);
  const names = cameras.map(({ name }) => name);
  const named = root.list('nodes').find((node) => node.has('camera') && node.name() === choice.value);
  if (named?.link('camera', 'cameras') && !names.includes(named.name())) return named;
  const { node } = cameras[indexOfChoice(choice, names, 'cameras')];
  if (!node) throw invalid(`/${choice.option}`, 'No node of the file holds this camera, so it has no place.');
  return node;
}

export function readCamera(node: Entry, hierarchy: Hierarchy): FileCamera {
  const camera = node.link('camera', 'cameras') ?? node.missing('camera');
  const isPerspective = !isOrthographic(camera);
  const kind = isPerspective ? 'perspective' : 'orthographic';
  const lens = camera.child(kind) ?? camera.missing(kind);
  const key = isPerspective ? 'yfov' : 'ymag';
  const size = Math.abs(lens.number(key) ?? lens.missing(key));
  if (size === 0 || (isPerspective && size >= Math.PI)) throw lens.damaged('is out of range', key);
  // Exporters write zero for what they leave open.
  const positive = (name: string): number | undefined => Math.max(0, lens.number(name) ?? 0) || undefined;
  const near = positive('znear') ?? (isPerspective ? undefined : 0);
  const far = positive('zfar');
  return {
    worldFromCamera: hierarchy.worldFromNode(node),
    isPerspective,
    halfHeight: isPerspective ? Math.tan(size / 2) : size,
    aspect: isPerspective ? positive('aspectRatio') : Math.abs(lens.number('xmag') ?? 0) / size,
    near,
    far: far && far > (near ?? 0) ? far : undefined,
  };
}
