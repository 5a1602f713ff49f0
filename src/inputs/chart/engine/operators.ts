// Steps in before each of Vega's transforms runs, to bound the rows that it would make and to see the fields it reads.
import { type Fields, isFields } from '../host.js';
import { current } from './current.js';
import { boundRows } from './row-limits.js';
import { boundSteps } from './step-limits.js';
import { Dataflow, transforms } from './vega-internals.js';

function noteReads(parameters: Fields, rows: Fields[]): void {
  const { watch } = current;
  const { encoders, index } = parameters;
  if (isFields(encoders)) watch.noteReads([encoders.enter, encoders.update], () => rows.map(({ datum }) => datum));
  // A lookup's values are fields of another data set.
  else for (const value of index ? [parameters.fields] : Object.values(parameters)) watch.noteReads(value, () => rows);
}

export function watchOperators(): void {
  const { add } = Dataflow.prototype;
  Dataflow.prototype.add = function (...given) {
    current.work.spend('operators', 1, 'its facets, groups or marks');
    return add.apply(this, given);
  };
  for (const [name, { prototype }] of Object.entries(transforms)) {
    const { transform } = prototype;
    prototype.transformName = name;
    prototype.transform = function (parameters, pulse) {
      const rows = pulse.source ?? [];
      boundRows(name, parameters, rows);
      boundSteps(this, name, parameters, rows);
      noteReads(parameters, rows);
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
