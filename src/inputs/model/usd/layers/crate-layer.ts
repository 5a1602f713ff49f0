// The tables of a binary USD file: tokens, strings, fields, sets of fields, paths and specs.
import { asBuffer } from '../../../../base/encoding.js';
import { unsupportedFormat } from '../../../../base/errors.js';
import type { Budget } from '../../../../base/limits.js';
import { checkNesting, itemCounter } from '../../scene-graph/tree-limits.js';
import { CrateStream, damagedCrate } from './crate-stream.js';
import { type Crate, valueIn } from './crate-values.js';
import { emptySpec, type Fields, type PrimSpec, SUBJECT } from './layer.js';

const [VERSION_AT, CONTENTS_AT] = [9, 16];
/** The tables have been packed since this one. */
const OLDEST_VERSION = 4;
const HANDLE_BYTES = 8;

/** What a path leads to. */
interface Place {
  path: string;
  spec: PrimSpec;
  fields: Fields;
  depth: number;
  /** Puts it into its parent. A path that is only a target of others has no spec, and stays out. */
  adopt?(): void;
}

function sectionsOf(bytes: Uint8Array, budget: Budget): (name: string) => CrateStream {
  const contents = new CrateStream(bytes, new CrateStream(bytes, CONTENTS_AT, budget).int64(), budget);
  const version = bytes[VERSION_AT];
  if (version < OLDEST_VERSION)
    throw unsupportedFormat(`${SUBJECT} is a crate of version 0.${version}. Those from 0.4 are read.`);
  const starts = new Map(
    contents.list((): [string, number] => {
      const [name, start] = [asBuffer(contents.slice(16)).toString('latin1'), contents.int64(), contents.int64()];
      return [name.split('\0')[0], start];
    }),
  );
  return (name) => {
    const start = starts.get(name);
    if (start === undefined) throw damagedCrate(`it has no ${name} section`);
    return new CrateStream(bytes, start, budget);
  };
}

/** All its words, among which are the names of the files that it uses. */
export const tokensOfCrate = (bytes: Uint8Array, budget: Budget): string[] =>
  tokensIn(sectionsOf(bytes, budget)('TOKENS'), budget);

export function parseCrateLayer(bytes: Uint8Array, budget: Budget): PrimSpec {
  const section = sectionsOf(bytes, budget);
  const tokens = tokensIn(section('TOKENS'), budget);
  const stringTable = section('STRINGS');
  const strings = stringTable.list(() => tokens[stringTable.read('uint32')]);
  const crate: Crate = { bytes, version: bytes[VERSION_AT], tokens, strings, paths: [], budget };
  const root = emptySpec();
  const places = placesIn(section('PATHS'), root, crate);

  const [fieldTable, setTable, specTable] = ['FIELDS', 'FIELDSETS', 'SPECS'].map(section);
  const names = fieldTable.packedIntegers(fieldTable.count());
  const handles = fieldTable.unpacked(names.length * HANDLE_BYTES);
  const sets = setTable.packedIntegers(setTable.count());
  const specCount = specTable.count();
  const [specPaths, specSets] = [specTable.packedIntegers(specCount), specTable.packedIntegers(specCount)];
  const countItem = itemCounter(budget);
  for (const [i, path] of specPaths.entries()) {
    places.get(path)?.adopt?.();
    for (let at = specSets[i]; sets[at] >= 0; at++) {
      countItem();
      const start = sets[at] * HANDLE_BYTES;
      places
        .get(path)
        ?.fields.set(tokens[names[sets[at]]], () => valueIn(crate, handles.subarray(start, start + HANDLE_BYTES)));
    }
  }
  return root;
}

function tokensIn(stream: CrateStream, budget: Budget): string[] {
  const [count, size] = [stream.count(), stream.count()];
  const text = asBuffer(stream.unpacked(size));
  budget.reserve(text.length + Math.min(count, text.length) * 32, 'the structure of a model');
  return text.toString().split('\0', Math.min(count, text.length));
}

/** Paths are a tree in depth-first order. A jump says whether a child follows, and how far off the next sibling is. */
function placesIn(stream: CrateStream, root: PrimSpec, { tokens, paths, budget }: Crate): Map<number, Place> {
  stream.count();
  const count = stream.count();
  const [ids, elements, jumps] = [0, 1, 2].map(() => stream.packedIntegers(count));
  budget.reserve(count * 512, 'the structure of a model');
  const places = new Map<number, Place>();
  const parents = new Map<number, Place>();
  for (let i = 0; i < count; i++) {
    const parent = parents.get(i);
    const place = parent
      ? placeUnder(parent, tokens[Math.abs(elements[i])] ?? '', elements[i] < 0)
      : { path: '', spec: root, fields: root.fields, depth: 0 };
    if (i > 0 && !parent) throw damagedCrate('its paths do not make a tree');
    places.set(ids[i], place);
    paths[ids[i]] = place.path;
    if (jumps[i] > 0 || jumps[i] === -1) parents.set(i + 1, place);
    if (jumps[i] >= 0 && parent) parents.set(i + (jumps[i] || 1), parent);
  }
  return places;
}

function placeUnder(parent: Place, name: string, isProperty: boolean): Place {
  const depth = parent.depth + 1;
  checkNesting(depth);
  const spec = emptySpec();
  const { fields } = spec;
  const adopt = (): unknown =>
    isProperty ? parent.spec.properties.set(name, fields) : parent.spec.children.set(name, spec);
  const path = name.startsWith('{') ? parent.path : `${parent.path}${isProperty ? '.' : '/'}${name}`;
  return { path, spec, fields, depth, adopt };
}
