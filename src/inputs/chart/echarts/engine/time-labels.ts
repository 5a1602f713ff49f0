// On a time axis whose plot had to shrink, ECharts' own hideOverlap keeps the days and hides the months.
import type { ECharts } from 'echarts';
import type { Fields } from '../../host.js';
import { areTouching, type LabelBox } from '../../sandbox/label-spacing.js';

/** The part of zrender's elements that is used. scripts/chart-probes.mjs tries it. */
interface Element {
  parent?: Element;
  anid?: string;
  __ecComponentInfo?: { mainType: string; index: number };
  ignore: boolean;
  /** Higher for a larger unit of time. */
  z2: number;
  getBoundingRect(): { x: number; y: number; width: number; height: number };
  getComputedTransform(): number[] | null;
}

function boxOf(label: Element): LabelBox {
  const { x: left, y: top, width, height } = label.getBoundingRect();
  const [cos, sin, , , x, y] = label.getComputedTransform() ?? [1, 0, 0, 1, 0, 0];
  return { x, y, angle: Math.atan2(sin, cos), left, top, width, height };
}

function axisOf(label: Element, option: Fields): Fields | undefined {
  let owner: Element | undefined = label;
  while (owner && !owner.__ecComponentInfo) owner = owner.parent;
  const { mainType = '', index = 0 } = owner?.__ecComponentInfo ?? {};
  return [option[mainType]].flat()[index] as Fields | undefined;
}

export function spaceTimeLabels(chart: ECharts, option: Fields): void {
  const pieces = chart.getZr().storage.getDisplayList(true) as unknown as Element[];
  const labels = [...new Set(pieces.flatMap(({ parent }) => (parent?.anid?.startsWith('label_') ? [parent] : [])))];
  const kept = new Map<Fields, LabelBox[]>();
  for (const label of labels.sort((a, b) => b.z2 - a.z2)) {
    const axis = axisOf(label, option);
    if (axis?.type !== 'time' || Object(axis.axisLabel).hideOverlap === false) continue;
    const [box, others] = [boxOf(label), kept.get(axis) ?? []];
    label.ignore = others.some((other) => areTouching(other, box));
    if (!label.ignore) kept.set(axis, [...others, box]);
  }
}
