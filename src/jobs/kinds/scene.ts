import type { Reader } from '../job.js';
export const readScene: Reader = async () => {
  throw new Error('not built yet');
};
