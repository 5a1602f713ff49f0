// Other programs' pictures of our documents.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import sharp from 'sharp';
import { meanDifference } from '../../support.js';

export const hasPdfTools = ['qpdf', 'pdftocairo'].every((program) => !spawnSync(program, ['--help']).error);

/** Runs a program on a file, whose path stands in for `FILE`. */
export function runOn(bytes, program, ...flags) {
  const folder = mkdtempSync(join(tmpdir(), 'rasterd-'));
  try {
    writeFileSync(join(folder, 'FILE'), bytes);
    return execFileSync(program, flags, { cwd: folder, maxBuffer: 2 ** 28 });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** At twice the size, since it widens thin lines to whole pixels. */
export const withPoppler = (pdf) => runOn(pdf, 'pdftocairo', '-png', '-r', '192', '-singlefile', 'FILE', '-');

/** sharp holds librsvg. */
export const withLibrsvg = (svg) => sharp(svg).png().toBuffer();

export async function withChromium(page, svg) {
  await page.setContent(`<body style="margin:0">${svg}`);
  return page.locator('svg').screenshot();
}

/** The mean difference, and the worst over blocks of eight pixels, in which a lost part shows and antialiasing does not. */
export async function errorsOf(ours, theirs) {
  const { width, height } = await sharp(ours).metadata();
  const reduced = async (png, by) =>
    sharp(await sharp(png).flatten({ background: 'white' }).toBuffer())
      .resize(Math.ceil(width / by), Math.ceil(height / by), { fit: 'fill', kernel: 'linear' })
      .toColourspace('srgb')
      .raw()
      .toBuffer();
  const [a, b] = [await reduced(ours, 8), await reduced(theirs, 8)];
  const worst = a.reduce((most, byte, i) => Math.max(most, Math.abs(byte - b[i])), 0);
  return { mean: meanDifference(await reduced(ours, 2), await reduced(theirs, 2)), worst };
}
