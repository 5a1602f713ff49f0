import type { Rgb } from '../../../base/color.js';
import type { Material } from '../../../render/3d/material.js';
import { PLAIN_MATERIAL } from '../common/colors.js';
import { unit } from '../common/srgb-bytes.js';
import type { Appearance, ImageMap } from '../materials/appearance.js';
import { ALPHA, BLUE, GREEN, LUMINANCE, RED } from '../materials/channels.js';
import type { MaterialMaker } from '../materials/material-maker.js';
import { linearColor, roughnessOfPhong } from '../materials/phong.js';
import type { ReadContext } from '../model.js';
import { warnOfLeftOut } from './left-out.js';
import { type MtlMap, type MtlMaterial, unquoted, withoutComment } from './parse-mtl.js';

const MATTE = 0.9;
/** By the letter after `-imfchan`, in which m is the matte. */
const CHANNELS = new Map<string | undefined, number>(
  Object.entries({ r: RED, g: GREEN, b: BLUE, m: ALPHA, l: LUMINANCE }),
);

function linear(color: Rgb): Rgb {
  const scale = Math.max(...color) > 16 && color.every(Number.isInteger) ? 255 : 1;
  return linearColor(color.map((value) => value / scale));
}

/** `d` wins over `Tr`, its complement. `Tr 1` alone comes from programs that take it for opacity. */
export function opacityOf({ numbers }: MtlMaterial): number {
  return unit(numbers.get('d') ?? (1 - (numbers.get('tr') ?? 0) || 1));
}

function roughnessOf({ numbers, colors }: MtlMaterial): number {
  const roughness = numbers.has('ns') ? roughnessOfPhong(numbers.get('ns')) : PLAIN_MATERIAL.roughness;
  const hasNoHighlight = (numbers.get('illum') ?? 2) < 2 || colors.get('ks')?.every((value) => value === 0);
  return hasNoHighlight ? Math.max(MATTE, roughness) : roughness;
}

function imageMap({ file, library, offset, scale, clamp, channel }: MtlMap, { sideFiles }: ReadContext): ImageMap {
  const wrap = clamp ? 'clamp' : 'repeat';
  return {
    name: sideFiles.find(file, library) ? file : unquoted(withoutComment(file)),
    namedBy: library,
    transform: [scale[0] || 1, 0, 0, scale[1] || 1, offset[0] ?? 0, offset[1] ?? 0],
    wrapU: wrap,
    wrapV: wrap,
    channel: CHANNELS.get(channel),
  };
}

export async function convertMaterial(
  mtl: MtlMaterial,
  opacity: number,
  maker: MaterialMaker,
  context: ReadContext,
): Promise<Material> {
  const { colors, numbers, maps } = mtl;
  warnOfLeftOut(mtl, opacity, context.warnings);
  /** A colour multiplies its map, but exporters write zeros there for a colour that is not set. */
  const colorOf = (statement: string): Rgb | undefined => {
    const color = colors.get(statement);
    return color && (Math.max(...color) > 0 || !maps.has(`map_${statement}`)) ? linear(color) : undefined;
  };
  const mapOf = (map: MtlMap | undefined, scale?: ImageMap['scale'], usualChannel?: number): ImageMap | undefined => {
    const converted = map && imageMap(map, context);
    return converted && { ...converted, scale, channel: converted.channel ?? usualChannel };
  };
  const [color, emissive, sheen] = [colorOf('kd'), colorOf('ke'), numbers.get('ps') ?? 0];
  const colorMap = mapOf(maps.get('map_kd'), color);
  const colorImage = colorMap && (await maker.textures.image(colorMap));
  const opacityMap = mapOf(maps.get('map_d'), opacity);
  const hasOpacityMap = opacityMap && (await maker.textures.image(opacityMap, true));
  const colorAlpha = colorImage && maker.textures.hasAlpha(colorImage) ? colorMap : undefined;
  const normal = maps.get('norm') ?? maps.get('map_norm') ?? maps.get('map_kn');
  const bump = maps.get('map_bump') ?? maps.get('bump');
  const appearance: Appearance = {
    color,
    opacity,
    emissive,
    roughness: numbers.get('pr') ?? roughnessOf(mtl),
    metallic: numbers.get('pm'),
    sheen: [sheen, sheen, sheen],
    clearcoat: numbers.get('pc'),
    clearcoatRoughness: numbers.get('pcr'),
    normalScale: (normal ?? bump)?.bumpScale,
    maps: {
      color: colorMap,
      opacity: hasOpacityMap ? opacityMap : colorAlpha && { ...colorAlpha, channel: ALPHA, scale: opacity },
      emissive: mapOf(maps.get('map_ke'), emissive),
      roughness: mapOf(maps.get('map_pr'), 1, GREEN),
      metallic: mapOf(maps.get('map_pm'), 1, BLUE),
      normal: mapOf(normal),
      bump: mapOf(bump),
    },
  };
  return maker.make(appearance);
}
