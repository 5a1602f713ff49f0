// Chart.js 3 moved most of the options, and each version passes over those of the other in silence.
import type { Warnings } from '../../../base/warnings.js';
import { type Fields, isFields } from '../host.js';

export type Version = 2 | 4;

/** Where version 2 has an option, and where version 4 has it. A star is any item of a list. */
const MOVED: [string, string][] = [
  ['/options/title', '/options/plugins/title'],
  ['/options/legend', '/options/plugins/legend'],
  ['/options/annotation', '/options/plugins/annotation'],
  ['/options/scales/xAxes/0', '/options/scales/x'],
  ['/options/scales/yAxes/0', '/options/scales/y'],
  ['/options/scale', '/options/scales/r'],
  ['/options/cutoutPercentage', '/options/cutout'],
  ['/data/datasets/*/lineTension', '/data/datasets/*/tension'],
  ['/data/datasets/*/steppedLine', '/data/datasets/*/stepped'],
];
const ONLY_IN_2 = ['/options/plugins/doughnutlabel', '/options/plugins/outlabels'];
const ONLY_IN_4 = [
  '/options/indexAxis',
  '/options/parsing',
  '/options/plugins/subtitle',
  '/data/datasets/*/borderRadius',
];
/** The other version takes these too. */
const TOLERATED = /\/(lineT|t)ension$|^\/options\/plugins\/annotation$/;

const SHARED_TYPES = ['bar', 'line', 'pie', 'doughnut', 'radar', 'polarArea', 'scatter', 'bubble', 'sparkline'];
export const TYPES: Record<Version, string[]> = {
  2: [...SHARED_TYPES, 'horizontalBar', 'progressBar', 'radialGauge', 'outlabeledPie', 'outlabeledDoughnut'],
  4: SHARED_TYPES,
};

function has(part: unknown, [key, ...rest]: string[]): boolean {
  // Either version turns a plug-in off with false.
  if (key === undefined) return part !== undefined && part !== false;
  if (typeof part !== 'object' || !part) return false;
  return key === '*' ? Object.values(part).some((item) => has(item, rest)) : has((part as Fields)[key], rest);
}

function signsOf(config: Fields, version: Version): string[] {
  const pointers = [
    ...MOVED.map((places) => places[version === 2 ? 0 : 1]),
    ...(version === 2 ? ONLY_IN_2 : ONLY_IN_4),
  ];
  return pointers.filter((pointer) => has(config, pointer.split('/').slice(1)));
}

/** A config that shows neither syntax is taken for the newer. */
export function versionOf(config: Fields): Version {
  if (TYPES[2].includes(String(config.type)) && !TYPES[4].includes(String(config.type))) return 2;
  const [older, newer] = ([2, 4] as const).map((version) =>
    signsOf(config, version).reduce((sum, pointer) => sum + (TOLERATED.test(pointer) ? 0.5 : 1), 0),
  );
  return older > newer ? 2 : 4;
}

export function warnOfOtherSyntax(config: Fields, version: Version, warnings: Warnings): void {
  const other = version === 2 ? 4 : 2;
  const own = signsOf(config, version);
  for (const pointer of signsOf(config, other).filter((pointer) => !TOLERATED.test(pointer))) {
    const place = MOVED.find((places) => places.includes(pointer))?.find((one) => one !== pointer);
    // It is written for both.
    if (place && own.includes(place)) continue;
    const remedy = `Set version=${other} in the query${place ? `, or write it at ${place}` : ''}.`;
    warnings.add(
      'unknown_property',
      `${pointer}: Is of Chart.js ${other}, and this is drawn with ${version}. ${remedy}`,
    );
  }
  const { scales } = config.options as Fields;
  // Version 4 would stop at a list.
  if (version === 4 && isFields(scales))
    for (const name of ['xAxes', 'yAxes']) if (Array.isArray(scales[name])) delete scales[name];
}
