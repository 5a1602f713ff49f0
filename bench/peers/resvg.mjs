// resvg, called in this process. It is spared its search for the system's fonts.
import { Resvg } from '@resvg/resvg-js';
import { timed } from '../figures.mjs';
import { encode } from './encode.mjs';

export function openResvg(fittedWidth) {
  const fitTo = fittedWidth ? { mode: 'width', value: fittedWidth } : { mode: 'original' };
  const draw = (body) =>
    timed(() => {
      const { pixels, width, height } = new Resvg(body, { fitTo, font: { loadSystemFonts: false } }).render();
      return encode(pixels, width, height);
    });
  return { draw, close() {} };
}
