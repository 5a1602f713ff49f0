import { IDENTITY, type Mat4, multiply, rotation, scaling, translation } from '../../../geometry/3d/mat4.js';
import { cross, dot, length, normalize, subtract, times, vec3At } from '../../../geometry/3d/vec3.js';
import type { SceneBuilder } from '../scene-graph/scene-builder.js';
import { checkNesting } from '../scene-graph/tree-limits.js';
import { childOf, type Document, descendantsOf, type Element } from './document.js';

export interface PlacedNode {
  node: Element;
  world: Mat4;
  parent?: PlacedNode;
}

/** COLLADA writes a matrix row by row. With too few numbers it is the identity. */
export function matrixAt(values: Float64Array, index = 0): Mat4 {
  return values.length < index * 16 + 16
    ? IDENTITY
    : IDENTITY.map((_, i) => values[index * 16 + (i & 3) * 4 + (i >> 2)]);
}

function lookAt(values: Float64Array): Mat4 {
  const back = normalize(subtract(vec3At(values, 0), vec3At(values, 1)));
  const right = normalize(cross(vec3At(values, 2), back));
  return [...right, 0, ...cross(back, right), 0, ...back, 0, ...vec3At(values, 0), 1];
}

/** RenderMan's: it slides points along the second axis, so far that the first turns towards it by the angle. */
function skew(values: Float64Array): Mat4 {
  const [turned, along] = [0, 1].map((i) => normalize(vec3At(values.subarray(1), i)));
  const rest = subtract(turned, times(along, dot(turned, along)));
  const before = Math.atan2(dot(turned, along), length(rest));
  const slide = Math.tan(before + (values[0] * Math.PI) / 180) - Math.tan(before);
  if (!(length(rest) > 1e-9 && Number.isFinite(slide))) return IDENTITY;
  const across = normalize(rest);
  return IDENTITY.map((value, i) => value + slide * (along[i & 3] ?? 0) * (across[i >> 2] ?? 0));
}

const STEPS = new Map<string, (values: Float64Array) => Mat4>([
  ['matrix', matrixAt],
  ['translate', (values) => translation(vec3At(values, 0))],
  ['scale', (values) => scaling(vec3At(values, 0))],
  ['rotate', (values) => (values[3] ? rotation(vec3At(values, 0), values[3]) : IDENTITY)],
  ['lookat', lookAt],
  ['skew', skew],
]);

/** The element that an `instance_` element stands for. One that is not in this file is named in a warning. */
export function instanced(
  instance: Element,
  kind: string,
  document: Document,
  scene: SceneBuilder,
): Element | undefined {
  const found = document.find(kind, instance.attributes.url);
  if (!found) scene.leaveOut('instances of parts that it does not hold');
  return found;
}

/** Every placement of a node in the file's scene, parents first. */
export function placeNodes(document: Document, scene: SceneBuilder): PlacedNode[] {
  const placed: PlacedNode[] = [];
  const visit = (node: Element, parent: PlacedNode | undefined, depth: number): void => {
    checkNesting(depth);
    document.context.budget.spend('elements', 1);
    let world = parent?.world ?? IDENTITY;
    for (const child of node.children) {
      const step = STEPS.get(child.name);
      if (step && child.text.trim()) world = multiply(world, step(document.numbers(child)));
    }
    const here = { node, world, parent };
    placed.push(here);
    for (const child of node.children) {
      const inner = child.name === 'instance_node' ? instanced(child, 'node', document, scene) : child;
      if (inner?.name === 'node') visit(inner, here, depth + 1);
    }
  };
  const url = childOf(document.root, 'scene', 'instance_visual_scene')?.attributes.url;
  const top = document.find('visual_scene', url) ?? descendantsOf(document.root, 'visual_scene').at(0);
  if (top) visit(top, undefined, 0);
  return placed;
}
