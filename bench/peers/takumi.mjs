// Takumi, called in this process, with the same font and the same card. It has its own encoder.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Renderer } from '@takumi-rs/core';
import { timed } from '../figures.mjs';

function nodeOf({ type, text, children, fill, background, ...style }) {
  const paint = background?.includes('gradient') ? { backgroundImage: background } : { backgroundColor: background };
  if (type === 'text') return { type, text, style: { ...style, color: fill } };
  const padding = style.padding && [style.padding].flat().join('px ').concat('px');
  return { type: 'container', style: { display: 'flex', ...style, padding, ...paint }, children: children.map(nodeOf) };
}

export async function openTakumi() {
  const renderer = new Renderer();
  for (const face of ['400Regular', '700Bold'])
    await renderer.registerFont(
      readFileSync(createRequire(import.meta.url).resolve(`@expo-google-fonts/arimo/${face}/Arimo_${face}.ttf`)),
    );
  const draw = (body) =>
    timed(() => {
      const { width, height, elements } = JSON.parse(body);
      return renderer.render(nodeOf({ ...elements[0], fontFamily: 'Arimo' }), { width, height });
    });
  return { draw, close() {} };
}
