import type { Reader } from '../job.js';
export const readDiagram: Reader = async () => {
  throw new Error('not built yet');
};
