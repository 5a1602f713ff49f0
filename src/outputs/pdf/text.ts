// A run of glyphs as PDF's text operators.
import { multiply } from '../../geometry/2d/affine.js';
import type { PlacedGlyph } from '../../text/glyph-run.js';
import { advanceOf, linesOf } from '../vector/lines.js';
import type { TextMark } from '../vector/marks.js';
import { decimal, matrixText } from '../vector/numbers.js';
import type { Code } from './fonts.js';
import { hexOf, type Resources } from './objects.js';

const UNSEEN = '3 Tr\n';

export function textOperators(
  { run, deviceFromEm, fill }: TextMark,
  codeOf: (placed: PlacedGlyph) => Code,
  resources: Resources,
): string {
  let [operators, shown] = ['', ''];
  const add = (operator: string): void => {
    operators += (shown && `[${shown.replaceAll('><', '')}]TJ\n`) + operator;
    shown = '';
  };
  let pen: { code: Code; x: number; y: number } | undefined;
  for (const line of linesOf(run)) {
    let isInCluster = false;
    for (const [i, placed] of line.entries()) {
      const { x, y, text } = placed;
      const code = codeOf(placed);
      // No map from codes can say that several glyphs make up some characters.
      const goesOn = line[i + 1]?.text === '';
      if (text && goesOn) add(`/Span<</ActualText<feff${hexOf(text)}>>>BDC\n`);
      isInCluster ||= Boolean(text && goesOn);
      if (code.font !== pen?.code.font) add(`${resources.name('Font', code.font)} 1 Tf\n`);
      if (y !== pen?.y || code.slant !== pen.code.slant)
        add(`${matrixText(multiply(deviceFromEm, [1, 0, code.slant, -1, x, y]))} Tm\n`);
      else if (Math.abs(pen.x - x) > 5e-6) shown += decimal((pen.x - x) * 1000, 2);
      shown += `<${code.hex}>`;
      pen = { code, x: x + advanceOf(placed), y };
      if (isInCluster && !goesOn) add('EMC\n');
      isInCluster &&= goesOn;
    }
  }
  add('');
  return operators && `${fill ? '' : UNSEEN}BT\n${operators}ET\n`;
}
