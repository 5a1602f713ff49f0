import { expect, it } from 'vitest';
import { boxOf, USDC } from '../formats/fixtures.js';
import { read, refusal, zip } from '../upload-fixtures.js';

const layer = (body, metadata = '') => `#usda 1.0\n(\ndefaultPrim = "P"\n${metadata}\n)\n${body}\n`;
const cube = (name, size, metadata = '') => `def Cube "${name}" (${metadata}) {\ndouble size = ${size}\n}\n`;
const unused = (name, size) => cube(name, size).replace('def', 'class');
const choice = (name) => `variants = { string v = "${name}" }`;
const SET = 'prepend variantSets = "v"';
const SIZES = 'variantSet "v" = {\n"small" {\ndouble size = 2\n}\n"large" {\ndouble size = 10\n}\n}\n';

// Each stage is right if it has one cube, of size 10.
it.each<[string, string, Record<string, string>?, string?]>([
  [
    'an inherit beats a reference',
    `${unused('C', 10)}${unused('R', 2)}def "P" (references = </R>\ninherits = </C>) {}`,
  ],
  [
    "what a reference specializes is weaker than the next reference's own opinion",
    `${unused('S', 2)}class "A" (specializes = </S>) {}\n${unused('B', 10)}def "P" (references = [</A>, </B>]) {}`,
  ],
  [
    "a child's own variant beats its parent's reference",
    `class "R" {\n${cube('c', 4)}}\ndef "P" (references = </R>) {\nover "c" (${SET}\n${choice('large')}) {\n${SIZES}}\n}`,
  ],
  [
    'a class is overridden from the layer that refers to its heir',
    `${unused('C', 10)}def "P" (references = @a.usda@) {}`,
    { 'a.usda': layer(cube('P', 2, 'inherits = </C>')) },
  ],
  [
    'a stronger layer deletes a reference',
    `${unused('B', 10)}over "P" (delete references = </A>) {}`,
    { 'a.usda': layer(`${unused('A', 2)}def "P" (references = [</A>, </B>]) {}`) },
    'subLayers = [@a.usda@]',
  ],
  [
    'a weaker arc chooses the variant',
    `def Cube "P" (${SET}\npayload = @a.usda@) {\n${SIZES}}`,
    { 'a.usda': layer(`over "P" (${choice('large')}) {}`) },
  ],
  [
    'nothing is overridden under an instance',
    `class "R" {\n${cube('c', 10)}}\ndef "P" (references = </R>\ninstanceable = true) {\n${cube('c', 2)}${cube('d', 30)}}`,
  ],
  [
    'a reference finds a prim that another reference brings',
    `class "R" {\n${cube('c', 10)}}\nclass "Q" (references = </R>) {}\ndef "P" (references = </Q/c>) {}`,
  ],
  [
    'a relocated prim is overridden at its new path',
    'def "P" (references = @a.usda@) {\nover "new" {\ndouble size = 10\n}\n}',
    { 'a.usda': layer(`def "P" {\n${cube('old', 40)}}`) },
    'relocates = { </P/old>: </P/new> }',
  ],
  [
    'a package is a layer',
    'def "P" (references = @a.usdz@) {}',
    { 'a.usdz': zip({ 'in.usda': layer(cube('P', 10)) }, { stored: true }) },
  ],
  [
    'a scope has no transform',
    `def Scope "P" {\nfloat3 xformOp:scale = (3, 3, 3)\ntoken[] xformOpOrder = ["xformOp:scale"]\n${cube('c', 10)}}`,
  ],
  [
    'inactive instances are hidden',
    `def PointInstancer "P" (append inactiveIds = [7]) {\nrel prototypes = </P/c>\nint[] protoIndices = [0, 0]
    int64[] ids = [7, 8]\npoint3f[] positions = [(9, 9, 9), (0, 0, 0)]\n${cube('c', 10)}}`,
  ],
])('%s', async (_, root, others = {}, metadata = '') => {
  // The root is neither first nor largest, and is found as the layer that no other names.
  const upload = zip({ ...others, 'root.usda': layer(root, metadata) });
  const { instances, warnings } = await read(upload);
  expect([instances.length, warnings, await boxOf(upload)]).toEqual([1, [], [-5, -5, -5, 5, 5, 5]]);
});

it('takes no crate for the root if a layer names it', async () => {
  const upload = zip({ 'big.usdc': USDC, 'root.usda': layer('def "P" (references = @./big.usdc@</Chosen>) {}') });
  expect(await boxOf(upload)).toEqual([-0.5, -0.5, -0.5, 0.5, 0.5, 0.5]);
});

it('names a reference that leads nowhere', async () => {
  const { warnings } = await read(layer(cube('P', 1, 'references = </Gone>')));
  expect(warnings[0].message).toMatch(/"\/Gone" is referred to but not found/);
});

it('refuses arcs that double at each step', async () => {
  const steps = Array.from(
    { length: 30 },
    (_, i) => `class "A${i}" (references = </A${i + 1}>\npayload = </A${i + 1}>) {}`,
  );
  expect((await refusal(layer(steps.join('\n')))).code).toBe('limit_exceeded');
});
