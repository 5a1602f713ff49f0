import { renderSvg } from '../../../src/index.js';
import { pixelsOf } from '../../support.js';

export const [RED, LIME, BLUE, CLEAR] = [
  [255, 0, 0, 255],
  [0, 255, 0, 255],
  [0, 0, 255, 255],
  [0, 0, 0, 0],
];

export const svg = (content, root = 'width="100" height="100"') =>
  `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" ${root}>${content}</svg>`;

export async function drawFile(file, options = {}, settings = {}) {
  const image = await renderSvg(file, options, settings);
  return { ...image, ...(await pixelsOf(image.bytes)), codes: image.warnings.map(({ code }) => code) };
}

export const drawSvg = (content, options = {}) => drawFile(svg(content), options);
