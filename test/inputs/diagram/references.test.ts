import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { bytesOf, elementsOf, pixels, refusal, render, warningsOf } from './fixtures.js';

const png = await sharp({ create: { width: 40, height: 20, channels: 3, background: 'red' } })
  .png()
  .toBuffer();
const src = `data:image/png;base64,${png.toString('base64')}`;
const imagesOf = async (input) => (await elementsOf(input)).filter(({ type }) => type === 'image');

describe('images', () => {
  // The node is 144 by 144 points, and the image 30 by 15.
  it.each([
    ['', 57, -79.5, 30, 15],
    ['imagepos=tl', 0, -144, 30, 15],
    ['imagepos=br', 114, -15, 30, 15],
    ['imagescale=true', 0, -108, 144, 72],
    ['imagescale=width', 0, -79.5, 144, 15],
    ['imagescale=both', 0, -144, 144, 144],
  ])('are placed in a DOT node with %j', async (list, x, y, width, height) => {
    const dot = `graph { a [shape=box, width=2, height=2, image="${src}", ${list}] }`;
    expect(await imagesOf(dot)).toMatchObject([{ x, y, width, height }]);
  });

  it.each([
    `graph { a [shape=none, label="", image="${src}"] }`,
    `graph { a [shape=plain, label=<<table><tr><td> <img src="${src}"/> </td></tr></table>>] }`,
    { nodes: [{ id: 'a', label: '', image: src }] },
  ])('are drawn, and counted once: %#', async (input) => {
    const { at, width, height, warnings } = await pixels(input, {}, { imagePixels: 800 });
    expect([at(width / 2, height / 2), warnings]).toEqual([[255, 0, 0, 255], []]);
  });

  it('keep their shape above the label of a typed node', async () => {
    const [, image, text] = await elementsOf({ nodes: [{ id: 'a', image: src, imageSize: 100 }] });
    expect(image).toMatchObject({ width: 100, height: 50 });
    expect(text.y - text.fontSize).toBeGreaterThan(image.y + image.height);
  });

  it.each(['logo.png', '', 'data:image/png;base64,AAAA'])('refuse %j in a typed node', async (image) => {
    expect((await refusal({ nodes: ['a', { id: 'b', image }] })).errors).toMatchObject([{ pointer: '/nodes/1/image' }]);
  });

  it('warn of a size with no image', async () => {
    expect(await warningsOf({ nodes: [{ id: 'a', imageSize: 9 }] })).toEqual([expect.stringContaining('imageSize')]);
  });
});

describe('SVG images', () => {
  // Red on the left and blue on the right, with more of both outside the view box.
  const markup =
    '<svg viewBox="0 0 40 20"><path fill="red" d="M-99-99H20V99H-99z"/><path fill="blue" d="M20-99H99V99H20z"/></svg>';
  const svg = `data:image/svg+xml;base64,${btoa(markup)}`;

  it.each([
    [{ nodes: [{ id: 'a', label: '', image: svg, imageSize: 40 }] }],
    [{ nodes: [{ id: 'a', label: '', image: `data:image/svg+xml,${encodeURIComponent(markup)}`, imageSize: 40 }] }],
    [`graph { a [shape=none, label="", URL="https://a.example/", image="${svg}"] }`],
    [`graph { a [shape=plain, label=<<table border="0"><tr><td><img src="${svg}"/></td></tr></table>>] }`],
  ])('are sharp at any scale, and clipped: %#', async (input) => {
    const { data, at, width, height, warnings } = await pixels(input, { scale: 8 });
    const [red, blue] = [bytesOf('#ff0000'), bytesOf('#0000ff')];
    const count = (color) =>
      new Uint32Array(Uint8Array.from(data).buffer).filter((pixel) => pixel === Buffer.from(color).readUInt32LE())
        .length;
    expect([at(width / 2 - 20, height / 2), at(width / 2 + 20, height / 2), warnings]).toEqual([red, blue, []]);
    for (const color of [red, blue]) expect(count(color) / 160 ** 2).toBeCloseTo(1, 1);
  });

  it('are refused in a typed node if damaged, and left out of DOT', async () => {
    const image = 'data:image/svg+xml,<svg><g></svg>';
    expect((await refusal({ nodes: [{ id: 'a', image }] })).errors).toMatchObject([{ pointer: '/nodes/0/image' }]);
    expect((await render(`graph { a [image="${image}"] }`)).warnings).toMatchObject([{ code: 'unreadable_image' }]);
  });
});

describe('links', () => {
  const dot = String.raw`digraph {
    subgraph cluster_c { label=C; href="https://c.example/"; a [URL="https://n.example/\N?x&amp;y"] }
    b [URL="https://b.example/", label=<<table><tr><td href="https://cell.example/">cell</td><td>rest</td></tr></table>>]
    b -> plain [label=none]
    a -> b [URL="https://e.example/", label=E, headlabel=H, headURL="https://h.example/"]
  }`;

  it('follow each part of DOT', async () => {
    const elements = await elementsOf(dot);
    expect(Object.fromEntries(elements.flatMap(({ text, href }) => (text ? [[text, href]] : [])))).toEqual({
      C: 'https://c.example/',
      a: 'https://n.example/a?x&y',
      cell: 'https://cell.example/',
      rest: 'https://b.example/',
      E: 'https://e.example/',
      H: 'https://h.example/',
      plain: undefined,
      none: undefined,
    });
    const curves = elements.filter(({ type }) => type === 'path');
    expect(curves.map(({ href }) => href)).toEqual(['https://e.example/', undefined]);
  });

  it('change nothing in a bitmap, and give no warning', async () => {
    const [linked, bare] = [await render(dot), await render(dot.replace(/\w*(URL|href)="[^"]*"[,;]?/g, ''))];
    expect([Buffer.compare(linked.bytes, bare.bytes), linked.warnings]).toEqual([0, []]);
  });
});
