import { isWithin } from '../layers/layer-stack.js';

/** Takes the paths at one end of an arc to those at the other, by the longest prefix that fits. The root is ''. */
export type PathMap = readonly (readonly [source: string, target: string])[];

export const SAME_PATHS: PathMap = [['', '']];

/** Undefined if the path has no counterpart, or if that is the counterpart of another. */
export function mapPath(map: PathMap, path: string): string | undefined {
  let best: PathMap[number] | undefined;
  for (const pair of map) if (isWithin(path, pair[0]) && (!best || pair[0].length >= best[0].length)) best = pair;
  if (!best) return undefined;
  const [source, target] = best;
  const mapped = target + path.slice(source.length);
  return map.some(([, other]) => other.length > target.length && isWithin(mapped, other)) ? undefined : mapped;
}

export const inverseOf = (map: PathMap): PathMap => map.map(([source, target]) => [target, source]);

/** Paths that the map does not name stay as they are. */
export const withOthersKept = (map: PathMap): PathMap => (map.some(([source]) => !source) ? map : [['', ''], ...map]);

/** The last one acts first. */
export function composeMaps(...maps: PathMap[]): PathMap {
  return maps.reduceRight((inner, outer) => {
    const back = inverseOf(inner);
    const pairs = new Map<string, readonly [string, string]>();
    const add = (source: string | undefined, target: string | undefined): void => {
      if (source !== undefined && target !== undefined) pairs.set(`${source} ${target}`, [source, target]);
    };
    for (const [source, target] of inner) add(source, mapPath(outer, target));
    for (const [source, target] of outer) add(mapPath(back, source), target);
    return [...pairs.values()];
  });
}
