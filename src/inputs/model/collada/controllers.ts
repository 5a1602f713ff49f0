import { cached } from '../../../base/cached.js';
import { type Mat4, multiply } from '../../../geometry/3d/mat4.js';
import { Skin } from '../scene-graph/skin.js';
import type { Surface } from '../scene-graph/surface.js';
import { childOf, childrenOf, type Document, type Element, wordsOf } from './document.js';
import { matrixAt, type PlacedNode } from './nodes.js';

const namesIn = (source: Element | undefined): string[] =>
  wordsOf(childOf(source, 'Name_array') ?? childOf(source, 'IDREF_array'));

/** Finds joints by `sid`, which is unique only within one skeleton, or else by id or name. */
export class Joints {
  private readonly byName = new Map<string | undefined, PlacedNode[]>();

  constructor(nodes: PlacedNode[]) {
    for (const key of ['sid', 'id', 'name']) {
      for (const placed of nodes) cached(this.byName, placed.node.attributes[key], () => []).push(placed);
    }
  }

  find(name: string, roots: Set<Element | undefined>): PlacedNode | undefined {
    const isUnderRoot = (placed?: PlacedNode): boolean =>
      placed !== undefined && (roots.has(placed.node) || isUnderRoot(placed.parent));
    const namesakes = this.byName.get(name) ?? [];
    return namesakes.find(isUnderRoot) ?? namesakes[0];
  }
}

/** The surface in world space, as the joints of the scene hold it. */
export function skinned(
  surface: Surface,
  source: Element,
  instance: Element,
  world: Mat4,
  joints: Joints,
  document: Document,
): Surface {
  const shape = matrixAt(document.numbers(childOf(source, 'bind_shape_matrix')));
  const inverses = document.floats(document.input(childOf(source, 'joints'), 'INV_BIND_MATRIX')).values;
  const roots = new Set(childrenOf(instance, 'skeleton').map(({ text }) => document.find('node', text)));
  const matrices = namesIn(document.input(childOf(source, 'joints'), 'JOINT')).map((name, i) => {
    const joint = joints.find(name, roots);
    return joint && multiply(joint.world, matrixAt(inverses, i), shape);
  });

  const table = childOf(source, 'vertex_weights');
  const inputs = childrenOf(table, 'input');
  const [jointAt, weightAt] = ['JOINT', 'WEIGHT'].map((semantic) =>
    Number(inputs.find(({ attributes }) => attributes.semantic === semantic)?.attributes.offset),
  );
  const weights = document.floats(document.input(table, 'WEIGHT')).values;
  const pairs = document.numbers(childOf(table, 'v'));
  const skin = new Skin(surface, document.context.budget);
  const stride = inputs.reduce(
    (most, { attributes }) => Math.max(most, Math.floor(Number(attributes.offset)) + 1 || 0),
    1,
  );
  const unbound = multiply(world, shape);
  let at = 0;
  for (const [vertex, count] of document.numbers(childOf(table, 'vcount')).entries()) {
    for (let i = 0; i < count && at < pairs.length; i++, at += stride) {
      // Joint -1 is the bind shape itself.
      const joint = pairs[at + jointAt];
      skin.bind(vertex, joint === -1 ? unbound : matrices[joint], weights[pairs[at + weightAt]]);
    }
  }
  return skin.posed(unbound);
}

/** Adds each target at the weight that it was saved with. */
export function morphed(surface: Surface, morph: Element, document: Document): Surface {
  const targets = childOf(morph, 'targets');
  const weights = document.floats(document.input(targets, 'MORPH_WEIGHT')).values;
  const base = morph.attributes.method === 'RELATIVE' ? undefined : surface.positions;
  const positions = surface.positions.slice();
  for (const [i, id] of namesIn(document.input(targets, 'MORPH_TARGET')).entries()) {
    if (!weights[i]) continue;
    const { values } = document.floats(
      document.input(childOf(document.find('geometry', id), 'mesh', 'vertices'), 'POSITION'),
    );
    for (let at = 0; at < values.length; at++) positions[at] += (values[at] - (base?.[at] ?? 0)) * weights[i];
  }
  return { ...surface, positions };
}
