import { linearFromSrgb, type Rgba, srgbFromLinear } from '../../../base/color.js';
import { quote } from '../../../base/errors.js';
import { overFixedLimit } from '../../../base/limits.js';
import type { Material, Texture, Wrap } from '../../../render/3d/material.js';
import { type Attributes, eachChild, type Visitor } from '../../xml/visit.js';
import { DEFAULT_COLOR, packColor } from '../common/colors.js';
import { colorOf, numberOf, parseIndex, wordsOf } from './attributes.js';
import type { PartContext } from './part-context.js';

export interface BaseMaterial {
  name?: string;
  color?: Rgba;
}

export type MaterialGroup = { kind: 'materials'; materials: BaseMaterial[]; finishId: number };
/** Packed as vertex colours are. */
export type ColorGroup = { kind: 'colors'; colors: number[]; finishId: number };
/** Two numbers an entry, with v already running down. */
export type TextureGroup = { kind: 'texture'; textureId: number; uvs: number[] };
/** Each entry has an index into each layer's group. */
export type LayerGroup = { kind: 'layers'; groupIds: number[]; methods: string[]; entries: number[][] };
export type PropertyGroup = MaterialGroup | ColorGroup | TextureGroup | LayerGroup;

type TextureResource = { path: string; isBounded: boolean } & Pick<Texture, 'wrapU' | 'wrapV' | 'nearest'>;
export type Finish = Pick<Material, 'metallic' | 'roughness'>;

/** The resources of a part that give surfaces their look, by id. */
export interface Properties {
  groups: Map<number, PropertyGroup>;
  textures: Map<number, TextureResource>;
  finishes: Map<number, Finish[]>;
}

/** The specification allows any number of layers, and each costs a pass over an image. */
const MOST_LAYERS = 16;
/** Of a composite: far more than any printer mixes. */
const MOST_CONSTITUENTS = 64;
/** An entry takes more memory than its markup need, so each is charged about what it takes. */
const ENTRY_BYTES = { color: 16, tex2coord: 32, multi: 128, pbmetallic: 64 };

export function propertyVisitor(
  name: string,
  attributes: Attributes,
  { groups, textures, finishes }: Properties,
  { stored, warnings, extensions }: PartContext,
): Visitor | undefined {
  const id = parseIndex(attributes.id);
  const finishId = parseIndex(extensions.attribute(attributes, 'displaypropertiesid'));
  const readColor = (text?: string): Rgba | undefined => {
    const color = colorOf(text);
    if (text && !color) warnings.add('bad_material', `The 3MF colour ${quote(text)} is not #RRGGBB or #RRGGBBAA.`);
    return color;
  };
  const eachEntry = (childName: keyof typeof ENTRY_BYTES, visit: (child: Attributes) => void): Visitor =>
    eachChild(childName, (child) => {
      stored.spend('unpackedBytes', ENTRY_BYTES[childName]);
      visit(child);
    });
  const materialGroup = (childName: string, read: (child: Attributes) => BaseMaterial): Visitor => {
    const materials: BaseMaterial[] = [];
    groups.set(id, { kind: 'materials', materials, finishId });
    return eachChild(childName, (child) => {
      stored.spend('elements', 1);
      materials.push(read(child));
    });
  };

  switch (name) {
    case 'basematerials':
      return materialGroup('base', (base) => ({ name: base.name, color: readColor(base.displaycolor) }));
    case 'compositematerials': {
      const source = groups.get(parseIndex(attributes.matid));
      const bases = source?.kind === 'materials' ? source.materials : [];
      const parts = wordsOf(attributes.matindices)
        .slice(0, MOST_CONSTITUENTS)
        .map((index) => bases[parseIndex(index)]?.color);
      return materialGroup('composite', ({ values }) => ({ color: mixture(parts, wordsOf(values).map(fraction)) }));
    }
    case 'colorgroup': {
      const colors: number[] = [];
      groups.set(id, { kind: 'colors', colors, finishId });
      return eachEntry('color', (child) => colors.push(packed(readColor(child.color))));
    }
    case 'texture2dgroup': {
      const uvs: number[] = [];
      groups.set(id, { kind: 'texture', textureId: parseIndex(attributes.texid), uvs });
      return eachEntry('tex2coord', ({ u, v }) => uvs.push(finiteOrZero(u), 1 - finiteOrZero(v)));
    }
    case 'multiproperties': {
      const groupIds = wordsOf(attributes.pids).map((text) => parseIndex(text));
      if (groupIds.length > MOST_LAYERS) throw overFixedLimit('layers of 3MF properties', groupIds.length, MOST_LAYERS);
      const entries: number[][] = [];
      groups.set(id, { kind: 'layers', groupIds, methods: wordsOf(attributes.blendmethods), entries });
      return eachEntry('multi', ({ pindices }) =>
        entries.push(
          wordsOf(pindices)
            .slice(0, groupIds.length)
            .map((text) => parseIndex(text)),
        ),
      );
    }
    case 'texture2d': {
      const { path = '', tilestyleu, tilestylev, filter } = attributes;
      const isBounded = tilestyleu === 'none' || tilestylev === 'none';
      textures.set(id, {
        path,
        isBounded,
        wrapU: wrapOf(tilestyleu),
        wrapV: wrapOf(tilestylev),
        nearest: filter === 'nearest',
      });
      return undefined;
    }
    case 'pbmetallicdisplayproperties': {
      const list: Finish[] = [];
      finishes.set(id, list);
      return eachEntry('pbmetallic', ({ metallicness, roughness = '1' }) =>
        list.push({ metallic: fraction(metallicness), roughness: fraction(roughness) }),
      );
    }
    default:
      warnings.add('unsupported_feature', `The 3MF resource ${quote(name)} is not read.`);
      return undefined;
  }
}

export function packed(color: Rgba | undefined): number {
  return color ? packColor(color[0] * 255, color[1] * 255, color[2] * 255, color[3] * 255) : DEFAULT_COLOR;
}

function finiteOrZero(text: string | undefined): number {
  const value = numberOf(text);
  return Number.isFinite(Math.fround(value)) ? value : 0;
}

const fraction = (text: string | undefined): number => Math.min(1, Math.max(0, finiteOrZero(text)));

function wrapOf(style: string | undefined): Wrap {
  if (style === 'mirror') return 'mirror';
  return style === 'clamp' || style === 'none' ? 'clamp' : 'repeat';
}

/** Shares that are all zero mean equal parts. */
function mixture(parts: (Rgba | undefined)[], shares: number[]): Rgba | undefined {
  const weights = shares.some(Boolean) ? shares : parts.map(() => 1);
  const total = weights.reduce((sum, weight, i) => sum + (parts[i] ? weight : 0), 0);
  const channel = (k: number): number =>
    srgbFromLinear(weights.reduce((sum, weight, i) => sum + weight * linearFromSrgb(parts[i]?.[k] ?? 0), 0) / total);
  return total > 0 ? [channel(0), channel(1), channel(2), 1] : undefined;
}
