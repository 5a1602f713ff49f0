// The table of layers, and what an entity inherits from its layer and its block.
import { cached } from '../../base/cached.js';
import { BY_BLOCK, BY_LAYER, colorOf, type DxfColor } from './colors.js';
import type { DxfDocument } from './document.js';
import type { DxfRecord } from './record.js';

export interface Look {
  color: DxfColor;
  opacity: number;
  /** The key of a row of the LTYPE table. */
  lineType: string;
  /** In millimetres. */
  weight: number;
}

export interface Layer extends Look {
  name: string;
  key: string;
  row: DxfRecord;
  isOff: boolean;
  /** Unlike a layer that is off, it also hides what its block references hold on other layers. */
  isFrozen: boolean;
}

export interface Appearance extends Look {
  layer: Layer;
}

const [WEIGHT_BY_LAYER, WEIGHT_BY_BLOCK] = [-1, -2];
const [OPACITY_BY_BLOCK, OPACITY_GIVEN] = [0x01000000, 0x02000000];
const [DEFAULT_WEIGHT, HEAVIEST] = [0.25, 2.11];

const DEFAULT_LOOK: Look = { color: 'foreground', opacity: 1, lineType: '', weight: DEFAULT_WEIGHT };

const weightOf = (hundredths: number): number =>
  hundredths < 0 ? DEFAULT_WEIGHT : Math.min(hundredths / 100, HEAVIEST);
const opacityOf = (packed: number, inherited: number): number =>
  packed & OPACITY_GIVEN ? (packed & 255) / 255 : inherited;

export class Layers {
  private readonly byKey = new Map<string, Layer>();
  private readonly byText = new Map<string, Layer>();

  /** `adjust` changes a layer for one request or viewport. */
  constructor(
    private readonly document: DxfDocument,
    private readonly adjust = (layer: Layer): Layer => layer,
  ) {}

  /** `parent` is the block reference that holds the entity. What a block has on layer 0 takes that one's layer. */
  appearanceOf(entity: DxfRecord, parent: Appearance | undefined): Appearance {
    const own = cached(this.byText, entity.text(8), () => this.named(entity.name(8) || '0'));
    const layer = parent && own.key === '0' ? parent.layer : own;
    const block = parent ?? DEFAULT_LOOK;
    const [index, lineType] = [entity.number(62, BY_LAYER), entity.key(6) || 'BYLAYER'];
    const [weight, opacity] = [entity.number(370, WEIGHT_BY_LAYER), entity.number(440)];
    const isInherited = !entity.has(420) && (index === BY_BLOCK || index >= BY_LAYER);
    return {
      layer,
      color: isInherited ? (index === BY_BLOCK ? block : layer).color : colorOf(entity),
      opacity: opacityOf(opacity, (opacity & OPACITY_BY_BLOCK ? block : layer).opacity),
      lineType: lineType === 'BYLAYER' ? layer.lineType : lineType === 'BYBLOCK' ? block.lineType : lineType,
      weight: weight === WEIGHT_BY_LAYER ? layer.weight : weight === WEIGHT_BY_BLOCK ? block.weight : weightOf(weight),
    };
  }

  private named(name: string): Layer {
    const key = name.toUpperCase();
    return cached(this.byKey, key, () => {
      const row = this.document.row('LAYER', key);
      return this.adjust({
        name,
        key,
        row,
        isOff: row.number(62) < 0,
        isFrozen: Boolean(row.number(70) & 1),
        color: colorOf(row),
        opacity: opacityOf(row.extended('AcCmTransparency').number(1071), 1),
        lineType: row.key(6),
        weight: weightOf(row.number(370, -3)),
      });
    });
  }
}
