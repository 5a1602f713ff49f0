import { withWorkspace } from '../../render/workspace.js';
import { checkSize, type Writer } from '../writer.js';
import { lineworkAsSvg } from './linework.js';

export const writeSvg: Writer<'svg'> = async (picture, { onDrawn }, { budget }) => {
  checkSize(picture, 1, budget);
  const linework = await withWorkspace(budget, async (workspace) => {
    await picture.prepare?.(workspace);
    return picture.linework?.();
  });
  onDrawn();
  return Buffer.from(linework ? lineworkAsSvg(linework, picture.background) : '');
};
