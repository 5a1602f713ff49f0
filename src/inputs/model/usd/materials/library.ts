import { cached } from '../../../../base/cached.js';
import { quote } from '../../../../base/errors.js';
import { type Affine, IDENTITY, multiply } from '../../../../geometry/2d/affine.js';
import { vec3At } from '../../../../geometry/3d/vec3.js';
import type { Material } from '../../../../render/3d/material.js';
import type { Appearance, ImageMap, MapRole } from '../../materials/appearance.js';
import { MaterialMaker } from '../../materials/material-maker.js';
import type { ReadContext } from '../../model.js';
import { isConstant, type Primvars } from '../geometry/mesh.js';
import type { Prim } from '../prim.js';
import { MaterialBindings } from './bindings.js';
import { follow, kindOf, Network } from './network.js';
import { Inputs, type Shading } from './shading.js';
import { channelOf, constant, filled, type Signal, scaled, type TextureSource, UNCHANGED } from './signal.js';
import { SURFACES } from './surfaces.js';
import { FIRST_TILE, tileShift, UDIM } from './udim.js';

/** How one part of a mesh looks. Parts that look alike share the object. */
export interface Look extends Primvars {
  name?: string;
  /** If its images come in UDIM tiles, what they do to the coordinates. */
  tileTransform?: Affine;
  material(tile?: number): Promise<Material>;
}

const OUTPUTS = ['outputs:surface', 'outputs:mtlx:surface', 'outputs:mdl:surface'];
const COLORS = ['color', 'emissive', 'specularColor', 'sheen'];
const DISPLAY: Shading = {
  signals: { color: { ...UNCHANGED, primvar: 'displayColor' }, opacity: { ...UNCHANGED, primvar: 'displayOpacity' } },
};

const signalsOf = ({ signals }: Shading): [MapRole, Signal][] =>
  Object.entries(signals).filter((pair): pair is [MapRole, Signal] => pair[1] !== undefined);

export class MaterialLibrary {
  private readonly maker: MaterialMaker;
  private readonly bindings: MaterialBindings;
  private readonly shadings = new Map<Prim | undefined, Shading>();
  private readonly alike = new Map<string, Shading>();
  private readonly looks = new Map<Shading, Map<string, Look>>();
  private readonly layerIds = new Map<unknown, number>();

  constructor(private readonly context: ReadContext) {
    this.maker = new MaterialMaker(context);
    this.bindings = new MaterialBindings(context);
  }

  /** What is bound to a mesh or to its subset, or else its display colour. */
  lookOf(part: Prim, mesh: Prim): Look {
    const source = this.bindings.of(part);
    const shading = cached(this.shadings, source, () => (source && this.read(source)) ?? DISPLAY);
    const fromMesh = signalsOf(shading).flatMap(([role, signal]) =>
      signal.primvar ? [[role, this.withPrimvar(role, signal, mesh)] as const] : [],
    );
    const looks = cached(this.looks, shading, () => new Map<string, Look>());
    return cached(looks, JSON.stringify([source?.name, fromMesh]), () =>
      this.look({ ...shading, signals: { ...shading.signals, ...Object.fromEntries(fromMesh) } }, source?.name),
    );
  }

  /** A primvar with one value becomes a constant. Only a colour may vary over the mesh, and it keeps its name. */
  private withPrimvar(role: MapRole, signal: Signal, mesh: Prim): Signal {
    const name = `primvars:${signal.primvar}`;
    const holder = mesh.holderOf(name);
    const values = holder?.numbers(name);
    if (!holder || !values) return { ...signal, primvar: undefined };
    const size = COLORS.includes(role) || signal.channel !== undefined ? 3 : 1;
    const isUniform = isConstant(holder, name) || values.every((value, i) => value === values[i % size]);
    if (!isUniform && role === 'color') return { ...signal, value: signal.scale };
    if (!isUniform) this.warn(`The USD primvar ${quote(name)} is drawn with its first value`);
    const first = constant(...values.subarray(0, size));
    return scaled(signal.channel === undefined ? first : channelOf(first, signal.channel), signal.scale, signal.bias);
  }

  private read(source: Prim): Shading | undefined {
    const subject = `The USD material ${quote(source.name)}`;
    const network = new Network((what) => this.warn(`${subject} is drawn without its ${quote(what)}`));
    const shaders = OUTPUTS.flatMap((output) => follow(source, output).shader ?? []);
    for (const shader of shaders) {
      const shading = SURFACES.get(kindOf(shader))?.(new Inputs(shader, network));
      if (!shading) continue;
      if (follow(source, 'outputs:mtlx:displacement').shader) network.leaveOut('displacement');
      // Each instance of an asset has its own copy of the material.
      const key = JSON.stringify(shading, (name, value) =>
        name === 'layer' ? cached(this.layerIds, value, () => this.layerIds.size) : value,
      );
      return cached(this.alike, key, () => shading);
    }
    const what =
      shaders.length > 0 ? `the shader ${quote(kindOf(shaders[0]))}, which is not read` : 'no surface shader';
    this.warn(`${subject} has ${what}, and is drawn plain`);
    return undefined;
  }

  private look(shading: Shading, name: string | undefined): Look {
    const textures = signalsOf(shading).flatMap(([, { texture }]) => texture ?? []);
    const uvSets = [...new Set(textures.flatMap(({ uvSet }) => uvSet ?? []))];
    if (uvSets.length > 1)
      this.warn(`The USD material ${quote(name ?? '')} is drawn with one set of texture coordinates`);
    const tiled = textures.find((texture) => UDIM.test(texture.name));
    const materials = new Map<number, Promise<Material>>();
    return {
      name,
      uvSet: uvSets[0],
      colorSet: shading.signals.color?.primvar,
      tileTransform: tiled && (tiled.transform ?? IDENTITY),
      material: (tile = FIRST_TILE) => cached(materials, tile, () => this.maker.make(this.appearanceOf(shading, tile))),
    };
  }

  private appearanceOf(shading: Shading, tile: number): Appearance {
    const { signals, ...constants } = shading;
    const appearance: Appearance = {
      normalScale: signals.normal?.strength,
      clearcoatNormalScale: signals.clearcoatNormal?.strength,
      ...constants,
      maps: {},
    };
    for (const [role, { value, texture, channel, scale, bias }] of signalsOf(shading)) {
      const isNormal = role === 'normal' || role === 'clearcoatNormal';
      if (value && !isNormal)
        Object.assign(appearance, { [role]: COLORS.includes(role) ? vec3At(value, 0) : value[0] });
      if (!texture) continue;
      // A normal map that is neither scaled nor shifted is still meant as one.
      const isAsStored = isNormal && `${bias}` === `${filled([0])}`;
      appearance.maps[role] = {
        ...this.mapOf(texture, tile),
        channel: channel ?? 0,
        ...(!isAsStored && { scale, bias }),
      };
    }
    return appearance;
  }

  private mapOf({ layer, uvSet: _, ...given }: TextureSource, tile: number): ImageMap {
    const map: ImageMap = { ...given, name: given.name.replace(UDIM, `${tile}`), namedBy: layer.name };
    if (layer.files !== this.context.sideFiles) map.bytes = layer.files.find(map.name, layer.name);
    if (map.name === given.name) return map;
    return { ...map, transform: multiply(tileShift(tile), map.transform ?? IDENTITY) };
  }

  private warn(problem: string): void {
    this.context.warnings.add('unsupported_feature', `${problem}.`);
  }
}
