import type { Reader } from '../job.js';
export const runAlgorithm: Reader = async () => {
  throw new Error('not built yet');
};
