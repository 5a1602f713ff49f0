import { cached } from '../../../base/cached.js';
import { quote } from '../../../base/errors.js';
import { vec3At } from '../../../geometry/3d/vec3.js';
import type { Material, Wrap } from '../../../render/3d/material.js';
import type { Appearance, ImageMap, MapRole } from '../materials/appearance.js';
import { MaterialMaker } from '../materials/material-maker.js';
import type { ReadContext } from '../model.js';
import { uvTransform } from '../scene-graph/transforms.js';
import { isConstant, type Primvars } from './geometry.js';
import type { Prim } from './prim.js';

/** The inputs of UsdPreviewSurface that may be images. */
const ROLES: Record<string, MapRole> = {
  diffuseColor: 'color',
  opacity: 'opacity',
  emissiveColor: 'emissive',
  roughness: 'roughness',
  metallic: 'metallic',
  occlusion: 'occlusion',
  normal: 'normal',
};
const OTHER_INPUTS = ['specularColor', 'clearcoat', 'clearcoatRoughness', 'displacement'];
const WRAPS = new Map<string | undefined, Wrap>([
  ['clamp', 'clamp'],
  ['black', 'clamp'],
  ['mirror', 'mirror'],
]);
const LONGEST_CONNECTION = 16;

export interface UsdMaterial extends Primvars {
  material: Material;
  name?: string;
}

export class UsdMaterials {
  private readonly maker: MaterialMaker;
  private readonly made = new Map<object | string, Promise<UsdMaterial>>();

  constructor(
    private readonly stage: Prim,
    private readonly context: ReadContext,
  ) {
    this.maker = new MaterialMaker(context);
  }

  /** What is bound to the prim or above it, or else its display colour. */
  of(prim: Prim): Promise<UsdMaterial> {
    for (const binding of ['material:binding:preview', 'material:binding', 'material:binding:full']) {
      const [path] = prim.holderOf(binding)?.targets(binding) ?? [];
      const source = this.stage.at(path);
      if (source) return cached(this.made, source.opinions[0].spec, () => this.read(source));
      if (path) this.warn(`The USD material ${quote(path)} is not found`);
    }
    const [color, opacity] = ['primvars:displayColor', 'primvars:displayOpacity'].map((name) =>
      prim.holderOf(name)?.numbers(name),
    );
    const appearance = { color: color && vec3At(color, 0), opacity: opacity?.[0], maps: {} };
    const colorSet = isConstant(prim, 'primvars:displayColor') ? undefined : 'displayColor';
    return cached(this.made, `${appearance.color} ${appearance.opacity} ${colorSet}`, async () => ({
      material: await this.maker.make(appearance),
      colorSet,
    }));
  }

  private warn(problem: string): void {
    this.context.warnings.add('unsupported_feature', `${problem}, and is drawn plain.`);
  }

  /** Follows connections to the property that has the value, or to the output of a shader. */
  private follow(start: Prim, property: string): { prim: Prim; name: string; shader?: Prim } {
    let [prim, name] = [start, property];
    for (let step = 0; step < LONGEST_CONNECTION; step++) {
      const [path] = prim.targets(name);
      const next = this.stage.at(path);
      if (!next) break;
      [prim, name] = [next, path.split('.')[1] ?? ''];
    }
    return { prim, name, shader: prim.type === 'Shader' && name.startsWith('outputs:') ? prim : undefined };
  }

  private input(shader: Prim, input: string): ReturnType<Prim['value']> {
    const { prim, name } = this.follow(shader, `inputs:${input}`);
    return prim.has(name) ? prim.value(name) : shader.value(`inputs:${input}`);
  }

  private async read(source: Prim): Promise<UsdMaterial> {
    const name = source.path.slice(source.path.lastIndexOf('/') + 1);
    const shader = ['outputs:surface', 'outputs:mtlx:surface']
      .map((output) => this.follow(source, output).shader)
      .find((found) => found?.text('info:id')?.includes('UsdPreviewSurface'));
    if (!shader) {
      this.warn(`The USD material ${quote(name)} has no UsdPreviewSurface`);
      return { material: await this.maker.make({ maps: {} }), name };
    }
    const number = (input: string): number | undefined => this.input(shader, input).numbers?.[0];
    const [color, emissive] = ['diffuseColor', 'emissiveColor'].map((input) => this.input(shader, input).numbers);
    const appearance: Appearance = {
      color: color && vec3At(color, 0),
      emissive: emissive && vec3At(emissive, 0),
      opacity: number('opacity'),
      alphaCutoff: number('opacityThreshold'),
      roughness: number('roughness') ?? 0.5,
      metallic: number('metallic'),
      maps: {},
    };
    const primvars: Primvars = {};
    for (const input of [...Object.keys(ROLES), ...OTHER_INPUTS]) {
      const { shader: node, name: output } = this.follow(shader, `inputs:${input}`);
      const image = node && this.image(node, output);
      if (image && ROLES[input]) {
        appearance.maps[ROLES[input]] = image.map;
        primvars.uvSet ??= image.uvSet;
      } else if (image) this.maker.leaveOut(input, image.map);
      else if (node && input === 'diffuseColor' && this.primvarOf(node)) primvars.colorSet = this.primvarOf(node);
      else if (node) this.warn(`The ${input} of the USD material ${quote(name)} comes from a shader that is not read`);
    }
    return { material: await this.maker.make(appearance), name, ...primvars };
  }

  private primvarOf(reader: Prim | undefined): string | undefined {
    return reader && this.input(reader, 'varname').texts?.[0];
  }

  private image(node: Prim, output: string): { map: ImageMap; uvSet?: string } | undefined {
    const { texts: [name] = [], from } = this.input(node, 'file');
    if (!name) return undefined;
    const coordinates = this.follow(node, 'inputs:st').shader;
    const move = coordinates?.text('info:id')?.includes('UsdTransform2d') ? coordinates : undefined;
    const [scale = [1, 1], degrees = [0], offset = [0, 0]] = ['scale', 'rotation', 'translation'].map(
      (input) => move && this.input(move, input).numbers,
    );
    const [wrapU, wrapV] = ['wrapS', 'wrapT'].map((input) => WRAPS.get(this.input(node, input).texts?.[0]));
    return {
      map: {
        name,
        namedBy: from?.layer.name,
        wrapU,
        wrapV,
        transform: uvTransform(scale, degrees[0], offset),
        channel: Math.max(0, 'rgba'.indexOf(output.slice('outputs:'.length))),
        scale: this.input(node, 'scale').numbers,
      },
      uvSet: this.primvarOf(move ? this.follow(move, 'inputs:in').shader : coordinates),
    };
  }
}
