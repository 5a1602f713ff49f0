// Other programs' pictures of our documents.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import sharp from 'sharp';
import { largestDifference, meanDifference } from '../../support.js';

export const hasPdfTools = ['qpdf', 'pdftocairo'].every((program) => !spawnSync(program, ['--help']).error);

/** Runs a program on a file, whose path stands in for `FILE`. */
export const runOn = (bytes, program, ...flags) =>
  inFolderWith(bytes, (cwd) => execFileSync(program, flags, { cwd, maxBuffer: 2 ** 28 }));

function inFolderWith(bytes, work) {
  const folder = mkdtempSync(join(tmpdir(), 'rasterd-'));
  try {
    writeFileSync(join(folder, 'FILE'), bytes);
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** At twice the size, since it widens thin lines to whole pixels. As TIFF, since it deflates a PNG slowly. */
export const withPoppler = (pdf) =>
  inFolderWith(pdf, (cwd) => {
    execFileSync('pdftocairo', ['-tiff', '-r', '192', '-singlefile', 'FILE', 'page'], { cwd });
    return readFileSync(join(cwd, 'page.tif'));
  });

/** sharp holds librsvg. */
export const withLibrsvg = (svg) => sharp(svg).png({ compressionLevel: 0 }).toBuffer();

export async function withChromium(page, svg) {
  await page.setContent(`<body style="margin:0">${svg}`);
  return page.locator('svg').screenshot();
}

/** The mean difference, and the worst over blocks of eight pixels, in which a lost part shows and antialiasing does not. */
export async function errorsOf(ours, theirs) {
  const { width, height } = await sharp(ours).metadata();
  const reductionsOf = async (image) => {
    const flat = sharp(image).flatten({ background: 'white' }).toColourspace('srgb');
    const { data, info } = await flat.raw().toBuffer({ resolveWithObject: true });
    const reduced = (by) =>
      sharp(data, { raw: info })
        .resize(Math.ceil(width / by), Math.ceil(height / by), { fit: 'fill', kernel: 'linear' })
        .raw()
        .toBuffer();
    return { halved: await reduced(2), blocks: await reduced(8) };
  };
  const [a, b] = [await reductionsOf(ours), await reductionsOf(theirs)];
  return { mean: meanDifference(a.halved, b.halved), worst: largestDifference(a.blocks, b.blocks) };
}
