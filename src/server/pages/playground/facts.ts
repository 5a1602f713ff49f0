import type { ModelFacts } from '../../../../schemas/answers.js';
import { element } from '../dom.js';
import { mainFileOf } from './file-kinds.js';

const MOST_LISTED = 20;

const rounded = (value: number): string => value.toLocaleString('en', { maximumSignificantDigits: 4 });
const counted = (value: number): string => value.toLocaleString('en');

function rowsOf(facts: ModelFacts): Record<string, string | false> {
  const { bounds, unit, volume } = facts;
  const inUnits = (text: string, power = ''): string => (unit ? `${text} ${unit}${power}` : text);
  return {
    Format: facts.format.toUpperCase(),
    Triangles: counted(facts.triangles),
    Vertices: counted(facts.vertices),
    Points: facts.points > 0 && counted(facts.points),
    Size: inUnits(bounds.max.map((most, axis) => rounded(most - bounds.min[axis])).join(' × ')),
    'Surface area': inUnits(rounded(facts.surfaceArea), '²'),
    Volume: volume !== null && inUnits(rounded(volume), '³'),
    Watertight: facts.watertight ? 'yes' : 'no',
    Shells: counted(facts.shells),
    Materials: facts.materials.join(', '),
    Variants: facts.variants.join(', '),
    Animations: facts.animations.map(({ name, duration }, i) => `${name ?? i} (${rounded(duration)} s)`).join(', '),
  };
}

export function describeFiles(files: File[], facts?: ModelFacts): HTMLElement[] {
  const main = mainFileOf(files);
  const others = files.filter((file) => file !== main).map(({ name }) => name);
  const more = others.length > MOST_LISTED ? ` and ${others.length - MOST_LISTED} more` : '';
  const all = { ...(facts && rowsOf(facts)), 'Side files': others.slice(0, MOST_LISTED).join(', ') + more };
  const rows = Object.entries(all).filter(([, value]) => value);
  return [
    element('h2', {}, main.name),
    element('dl', {}, ...rows.flatMap(([name, value]) => [element('dt', {}, name), element('dd', {}, value)])),
    element('p', {}, 'Drop a file on this page, alone or with its side files, or as a folder or a zip.'),
  ];
}
