import { runAlgorithm } from '../../../src/index.js';

export const result = async (name, input) => (await runAlgorithm(name, input)).result;
