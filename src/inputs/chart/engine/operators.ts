// Steps in before each of Vega's transforms runs, to bound the rows that it would make and to see the fields it reads.
import { type Fields, isFields } from '../host.js';
import { current } from './current.js';
import { boundRows } from './row-limits.js';
import { boundSteps } from './step-limits.js';
import { transforms } from './vega-internals.js';

/** These sort the nodes of a tree, which have fields that its rows lack. */
const TREE_LAYOUTS = ['treemap', 'partition', 'pack', 'tree'];

function noteReads(parameters: Fields, rows: Fields[]): void {
  const { watch } = current;
  const { encoders, index } = parameters;
  if (isFields(encoders)) watch.noteReads([encoders.enter, encoders.update], () => rows.map(({ datum }) => datum));
  // A lookup's values are fields of another data set.
  else for (const value of index ? [parameters.fields] : Object.values(parameters)) watch.noteReads(value, () => rows);
}

/** Vega has no hook for this, so scripts/chart-probes.mjs fails the build if it no longer applies. */
export function watchOperators(): void {
  for (const [name, { prototype }] of Object.entries(transforms)) {
    const { transform } = prototype;
    prototype.transformName = name;
    prototype.transform = function (parameters, pulse) {
      const rows = pulse.source ?? [];
      boundRows(name, parameters, rows);
      boundSteps(this, name, parameters, rows);
      noteReads(TREE_LAYOUTS.includes(name) ? { field: parameters.field } : parameters, rows);
      // A picture cannot wait for a simulation to settle, or for a load in the background.
      if (name === 'force') parameters.static = true;
      if (name === 'load') parameters.async = false;
      // Its search for a step would never end.
      if (name === 'bin' && parameters.base && Number(parameters.base) <= 1)
        throw new Error('the base of bins must be over 1');
      return transform.call(this, parameters, pulse);
    };
  }
}
