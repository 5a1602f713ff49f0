import { runAlgorithm } from '../../../src/index.js';

export const result = async (name, input) => (await runAlgorithm(name, input)).result;

export const box = (xMin, yMin, xMax, yMax) => ({ xMin, yMin, xMax, yMax });
export const column = async (name, input, key) => (await runAlgorithm(name, input)).steps.map((row) => row[key]);
