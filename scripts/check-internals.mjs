// Two libraries have no hook for what we need, so we reach into them. This stops the build if that no longer works.
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const AT_THE_EPOCH = 'gantt\ndateFormat X\naxisFormat at %Hh%M\na: 0, 60';

export async function checkInternals() {
  const { renderDiagram } = await import(pathToFileURL(resolve('dist/index.js')));
  // graphviz-instance.ts throws if Graphviz's memory is not as it expects.
  await renderDiagram('digraph { a }', { format: 'svg' });
  // No machine's own zone could give both.
  for (const [timeZone, label] of Object.entries({ 'Asia/Tokyo': 'at 09h00', 'Asia/Kolkata': 'at 05h30' })) {
    const { bytes } = await renderDiagram(AT_THE_EPOCH, { format: 'svg', timeZone });
    if (!bytes.includes(label)) throw new Error('Mermaid no longer takes its time zone from the global Date.');
  }
}
