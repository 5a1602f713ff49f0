import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { inspectModel } from '../../../src/index.js';
import { kindOfFile } from '../../../src/jobs/file-kinds.js';
import { expectClose } from '../../support.js';
import { read } from './support.js';

const folder = join(process.env.CORPUS_DIR ?? '', 'dxf');
const index = join(folder, 'expected.json');
const rows = process.env.CORPUS_DIR && existsSync(index) ? JSON.parse(readFileSync(index, 'utf8')) : [];
/** ezdxf puts two of its texts into their second column, although they come before the break. */
const MISPLACED_TEXT = 'wipeout_door.dxf';
const wordsOf = ({ words }) => words.flatMap((text) => text.split(/\s+/));

it.skipIf(!rows.length).for(rows.length ? rows : [{}])(
  '$path has the extents and the words that ezdxf finds',
  async (row) => {
    const file = readFileSync(join(folder, row.path));
    const longest = Math.max(...row.max.map((high, axis) => high - row.min[axis]));
    expect(kindOfFile(row.path, file, {})).toBe(row.is3d ? 'model' : 'dxf');
    if (row.is3d) {
      const { bounds } = await inspectModel(file);
      return expectClose([bounds.min, bounds.max], [row.min, row.max], longest / 1000);
    }
    const drawing = await read(file);
    const [found, wanted] = [drawing.extents, [...row.min, ...row.max]].map((sides) =>
      row.path === MISPLACED_TEXT ? sides.toSpliced(2, 1) : sides,
    );
    expectClose(found, wanted, longest * (row.textAtEdge ? 0.05 : 0.002));
    expect(wordsOf(drawing)).toEqual(expect.arrayContaining(row.texts));
    if (row.paper)
      expect(wordsOf(await read(file, { layout: row.paper.layout }))).toEqual(expect.arrayContaining(row.paper.texts));
  },
);
