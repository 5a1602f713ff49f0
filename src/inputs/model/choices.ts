// The variants, animations, cameras and lights of a file, and how a request picks from them.
import type { ModelFacts } from '../../../schemas/answers.js';
import { invalid, quote } from '../../base/errors.js';
import { didYouMean } from '../../base/suggest.js';

export type SceneContents = Pick<ModelFacts, 'variants' | 'animations' | 'cameras' | 'lights'>;

export const NO_CONTENTS: SceneContents = { variants: [], animations: [], cameras: [], lights: [] };

/** A name or an index, and the option that gave it. */
export interface Choice {
  option: string;
  value: string | number;
}

export interface Choices {
  variant?: Choice;
  animation?: Choice;
  camera?: Choice;
  lights?: boolean;
}

const MOST_LISTED = 12;

/** The index of what is chosen among things with these names. A query cannot tell a number from a name such as "007". */
export function indexOfChoice({ option, value }: Choice, names: (string | undefined)[], plural: string): number {
  const text = String(value);
  const index = [
    names.indexOf(text),
    typeof value === 'number' && value in names ? value : -1,
    names.findIndex((name) => Number(name) === value),
  ].find((found) => found >= 0);
  if (index !== undefined) return index;
  if (names.length === 0) throw invalid(`/${option}`, `The file has no ${plural}.`);
  const listed = names.slice(0, MOST_LISTED).map((name, i) => (name === undefined ? i : `${i} ${quote(name)}`));
  const more = names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : '';
  const hint =
    typeof value === 'string'
      ? didYouMean(
          text,
          names.filter((name) => name !== undefined),
        )
      : '';
  throw invalid(`/${option}`, `${quote(text)} is not one of the file's ${plural}: ${listed.join(', ')}${more}.${hint}`);
}
