import { Chart } from '../../../schemas/chart.js';
import type { Bodies } from '../kind.js';

const example: Chart = {
  data: { values: 'fruit,sold\nApples,28\nPears,55\nPlums,43', format: { type: 'csv' } },
  mark: 'bar',
  encoding: { y: { field: 'fruit' }, x: { field: 'sold', type: 'quantitative' } },
};

export const BODIES: Bodies = { 'application/json': { schema: Chart, example } };
