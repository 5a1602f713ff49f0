// Stand-ins for the text of an HTML-like label or cell.
import type { Font, StandIns } from '../stand-ins.js';

export interface RunStyle {
  font: Font;
  /** The font size that sets the height of its line, which a subscript leaves as it was. */
  lineSize: number;
  /** In points, downwards. */
  shift: number;
  color?: string;
  href?: string;
}

export interface Line {
  runs: (RunStyle & { text: string })[];
  /** Its `<BR/>`. */
  ending?: { align?: string; style: RunStyle };
}

const LINE_HEIGHT = 1.2;
/** In ems, from the middle of a line. */
const BASELINE = 0.33;

/**
 * Graphviz sets mixed text solid, so that lines touch, and at another height than a lone run. The size that it is told
 * gives each line its usual height, and the drop puts every baseline in the same place within that.
 */
function metrics(lineSize: number, lines: number, runs: number): { size: number; drop: number } {
  const size = Math.round(lineSize * (lines > 1 ? LINE_HEIGHT : 1));
  const height = lines > 1 ? size : size * LINE_HEIGHT;
  const theirBaseline = lines === 1 && runs === 1 ? size : size * 0.9 - 1;
  return { size, drop: height / 2 + BASELINE * lineSize - theirBaseline };
}

export const isBlank = (lines: Line[]): boolean =>
  lines.every(({ runs, ending }) => !ending && runs.every(({ text }) => /^ *$/.test(text)));

export function textBlock(all: Line[], standIns: StandIns): string {
  const lines = all.filter((line) => line.runs.length || line.ending);
  let markup = '';
  for (const { runs, ending } of lines) {
    const shown = runs.length || !ending ? runs : [{ ...ending.style, text: ' ' }];
    const lineSize = shown.reduce((most, run) => Math.max(most, run.lineSize), 1);
    const { size, drop } = metrics(lineSize, lines.length, shown.length);
    for (const { text, font, shift, color, href } of shown) {
      const face = standIns.newFace();
      const standIn = standIns.add(face, { text, font, href, drop: drop + shift }, size);
      markup += `<FONT FACE="${face}" POINT-SIZE="${size}"${color ? ` COLOR="${color}"` : ''}>${standIn}</FONT>`;
    }
    if (ending) markup += ending.align ? `<BR ALIGN="${ending.align}"/>` : '<BR/>';
  }
  return markup;
}
