// Mesa's software OpenGL on one thread. Only its frames and their encoding are timed, not its start or its files.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { timed } from '../figures.mjs';
import { encode } from './encode.mjs';

export function openLlvmpipe() {
  const scratch = mkdtempSync(join(tmpdir(), 'rasterd-bench-'));
  const close = () => rmSync(scratch, { recursive: true });
  const [binary, model, frame] = ['llvmpipe', 'model.stl', 'frame.rgba'].map((name) => join(scratch, name));
  const source = fileURLToPath(new URL('llvmpipe.c', import.meta.url));
  try {
    execFileSync('cc', ['-O2', source, '-lOSMesa', '-lm', '-o', binary], { stdio: 'ignore' });
  } catch {
    close();
    throw new Error('it needs cc and libosmesa6-dev');
  }
  async function draw(stl) {
    writeFileSync(model, stl);
    const env = { ...process.env, LP_NUM_THREADS: '0' };
    const drawMs = Number(execFileSync(binary, [model, '512', '3', frame], { env }));
    const pixels = readFileSync(frame);
    const { bytes, ms } = await timed(() => encode(pixels, 512, 512));
    return { bytes, ms: ms + drawMs };
  }
  return { draw, close };
}
