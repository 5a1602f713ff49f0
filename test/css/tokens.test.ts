import { expect, it } from 'vitest';
import { parseValues } from '../../src/css/values/tokens.js';

it.each([
  'rgb(1,2,3)',
  'rgba(10, 20, 30, .5)',
  'translate(-1.5 2)',
  'scale(2)',
  'matrix(1 0,0, 1 -3 4)',
  'rotate(1,)',
  'scale(1 )',
  'url(1)',
  'scale(1, )',
])('reads %s by the short way as the tokenizer does', (text) => {
  expect(parseValues(text)).toEqual(parseValues(`${text}/**/`));
});
