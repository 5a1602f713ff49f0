// The options of a request that ask for what a file offers.
import { aim } from '../../../schemas/camera.js';
import type { ModelQuery } from '../../../schemas/query.js';
import { invalid } from '../../base/errors.js';
import type { Choice, Choices } from './choices.js';
import type { Model } from './model.js';

/** These turn a camera, or replace it. */
const AIMING = [...Object.keys(aim).filter((key) => key !== 'zoom' && key !== 'fov'), 'views'];

const choiceOf = (option: string, value: string | number | undefined): Choice | undefined =>
  value === undefined ? undefined : { option, value };

export function choicesOf(query: ModelQuery): Choices {
  const { variant, animation, time, fileCamera, lights } = query;
  const named = typeof query.camera === 'object' ? undefined : query.camera;
  const camera = choiceOf('fileCamera', fileCamera) ?? choiceOf('camera', named);
  const clash = camera && ['camera', ...AIMING].find((key) => key !== camera.option && key in query);
  if (clash) throw invalid(`/${clash}`, `Cannot be given with one of the file's cameras.`);
  return {
    variant: choiceOf('variant', variant),
    animation: choiceOf('animation', animation) ?? choiceOf('time', time === undefined ? undefined : 0),
    camera,
    lights: lights === 'file',
  };
}

export function checkOffered({ variant, animation, camera }: Choices, { format }: Model): void {
  const choice = variant ?? animation ?? camera;
  if (choice && format !== 'gltf' && format !== 'glb')
    throw invalid(`/${choice.option}`, `Applies only to glTF and GLB files, and this one is ${format.toUpperCase()}.`);
}
