import { cached } from '../../../base/cached.js';
import type { Rgb } from '../../../base/color.js';
import { tryBytesOfDataUri } from '../../../base/encoding.js';
import type { Material, Wrap } from '../../../render/3d/material.js';
import type { Appearance, ImageMap } from '../materials/appearance.js';
import { MaterialMaker } from '../materials/material-maker.js';
import { linearColor, roughnessOfPhong } from '../materials/phong.js';
import type { ReadContext } from '../model.js';
import { uvTransform } from '../scene-graph/transforms.js';
import { childOf, childrenOf, type Document, descendantsOf, type Element } from './document.js';

const SHADERS = ['phong', 'blinn', 'lambert', 'constant'];
const WRAPS = new Map<string | undefined, Wrap>([
  ['MIRROR', 'mirror'],
  ['CLAMP', 'clamp'],
  ['BORDER', 'clamp'],
]);

export interface ColladaMaterial {
  material: Material;
  /** Its own name for the texture coordinates of its colour. */
  texcoord?: string;
}

/** The common profile of one effect. */
class Effect {
  readonly shader: Element | undefined;
  private readonly parameters: Map<string | undefined, Element>;
  /** The values that the material gives them. */
  private readonly overrides = new Map<string | undefined, Element>();

  constructor(
    private readonly element: Element | undefined,
    overrides: Element[],
    private readonly document: Document,
    private readonly imageOf: (image: Element) => ImageMap,
  ) {
    this.shader = childOf(element, 'profile_COMMON', 'technique')?.children.find(({ name }) => SHADERS.includes(name));
    this.parameters = new Map(
      descendantsOf(element, 'newparam').map((parameter) => [parameter.attributes.sid, parameter]),
    );
    for (const override of overrides) this.overrides.set(override.attributes.ref?.split('/').at(-1), override);
  }

  /** The numbers of a colour or a float, given in place or as a parameter. */
  numbers(slot: string): Float64Array | undefined {
    const given = childOf(this.shader, slot);
    const reference = childOf(given, 'param')?.attributes.ref;
    const holder = reference
      ? this.parameter(reference)
      : (this.overrides.get(given?.children[0]?.attributes.sid ?? '') ?? given);
    const numbers = this.document.numbers(holder?.children.find(({ name }) => /^(color|float\d?)$/.test(name)));
    return numbers.length > 0 ? numbers : undefined;
  }

  /** Version 1.4 goes from a sampler by a surface to an image, 1.5 skips the surface, and some exporters skip both. */
  map(slot: string): ImageMap | undefined {
    const texture = childOf(childOf(this.shader, slot) ?? descendantsOf(this.element, slot)[0], 'texture');
    const name = texture?.attributes.texture;
    if (!name) return undefined;
    const sampler = childOf(this.overrides.get(name), 'sampler2D') ?? childOf(this.parameters.get(name), 'sampler2D');
    const surface = this.parameter(childOf(sampler, 'source')?.text.trim() ?? name);
    const instance = childOf(this.overrides.get(name), 'sampler_image') ?? childOf(sampler, 'instance_image');
    const id = instance?.attributes.url ?? childOf(surface, 'surface', 'init_from')?.text ?? name;
    const image = this.document.find('image', id);
    const [repeatU = 1, repeatV = 1, offsetU = 0, offsetV = 0, degrees = 0] = [
      'repeatU',
      'repeatV',
      'offsetU',
      'offsetV',
      'rotateUV',
    ].map((extra) => this.document.numbers(descendantsOf(texture, extra)[0]).at(0));
    return {
      ...(image ? this.imageOf(image) : { name: id }),
      wrapU: WRAPS.get(childOf(sampler, 'wrap_s')?.text.trim()),
      wrapV: WRAPS.get(childOf(sampler, 'wrap_t')?.text.trim()),
      transform: uvTransform([repeatU, repeatV], degrees, [offsetU, offsetV]),
    };
  }

  private parameter(name: string): Element | undefined {
    return this.overrides.get(name) ?? this.parameters.get(name);
  }

  get opaque(): string {
    return childOf(this.shader, 'transparent')?.attributes.opaque ?? 'A_ONE';
  }

  get opacity(): number {
    const [amount = 1] = this.numbers('transparency') ?? [];
    const [red = 1, green = 1, blue = 1, alpha = 1] = this.numbers('transparent') ?? [];
    const share = amount * (this.opaque.startsWith('RGB') ? 0.2127 * red + 0.7152 * green + 0.0721 * blue : alpha);
    const opacity = this.opaque.endsWith('ZERO') ? 1 - share : share;
    // Exporters disagree on which way transparency runs, and nobody means a material to be invisible.
    return opacity > 0.001 ? opacity : 1;
  }
}

export class ColladaMaterials {
  private readonly maker: MaterialMaker;
  private readonly made = new Map<Element, Promise<ColladaMaterial>>();
  private readonly images = new Map<Element, ImageMap>();
  private readonly program: string;

  constructor(
    private readonly document: Document,
    private readonly context: ReadContext,
  ) {
    this.maker = new MaterialMaker(context);
    this.program = descendantsOf(childOf(document.root, 'asset'), 'authoring_tool')[0]?.text ?? '';
  }

  of(source: Element): Promise<ColladaMaterial> {
    return cached(this.made, source, async () => {
      const instance = childOf(source, 'instance_effect');
      const element = this.document.find('effect', instance?.attributes.url);
      const effect = new Effect(element, childrenOf(instance, 'setparam'), this.document, (image) =>
        cached(this.images, image, () => imageMap(image)),
      );
      if (!effect.shader) {
        this.context.warnings.add(
          'unsupported_feature',
          'A COLLADA material has no common profile, and is drawn plain.',
        );
      }
      const texcoord = childOf(effect.shader, 'diffuse', 'texture')?.attributes.texcoord;
      return { material: await this.maker.make(this.appearanceOf(effect)), texcoord };
    });
  }

  private appearanceOf(effect: Effect): Appearance {
    const colorOf = (slot: string): Rgb | undefined => {
      const numbers = effect.numbers(slot);
      return numbers && linearColor(numbers, this.program);
    };
    const color = effect.map('diffuse');
    for (const slot of ['shininess', 'reflective', 'ambient']) {
      const map = effect.map(slot);
      if (map && map.name !== color?.name) this.maker.leaveOut(slot, map);
    }
    const transparent = effect.map('transparent');
    const opacityMap = transparent && { ...transparent, isInverted: effect.opaque === 'RGB_ZERO' };
    const { opacity } = effect;
    if (effect.shader?.name === 'constant') {
      const unlit = colorOf('emission');
      return { isUnlit: true, color: unlit, opacity, maps: { color: effect.map('emission'), opacity: opacityMap } };
    }
    return {
      color: colorOf('diffuse'),
      emissive: colorOf('emission'),
      opacity,
      roughness: roughnessOfPhong(colorOf('specular')?.some(Boolean) ? effect.numbers('shininess')?.[0] : undefined),
      maps: {
        color,
        opacity: opacityMap,
        emissive: effect.map('emission'),
        specularColor: effect.map('specular'),
        bump: effect.map('bump'),
      },
    };
  }
}

function imageMap(image: Element): ImageMap {
  const from = childOf(image, 'init_from');
  const path = (childOf(from, 'ref') ?? from)?.text.trim() ?? '';
  const hex = childOf(from, 'hex') ?? childOf(image, 'data');
  const bytes = hex ? Buffer.from(hex.text.replace(/\s+/g, ''), 'hex') : tryBytesOfDataUri(path);
  return { name: bytes || !path ? (image.attributes.id ?? '') : path.replace(/^file:\/*/i, ''), bytes };
}
