import type { Reader } from '../job.js';
export const readModelJob: Reader = async () => {
  throw new Error('not built yet');
};
export const inspectJob = readModelJob;
