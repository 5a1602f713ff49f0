import { Type } from '@sinclair/typebox';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { createContext } from '../../src/base/context.js';
import { kindOf } from '../../src/inputs/kinds.js';
import { readModel } from '../../src/inputs/model/read-model.js';
import { parseJson } from '../../src/validation/json.js';
import { describeJsonFault } from '../../src/validation/json-fault.js';
import { readQuery } from '../../src/validation/query.js';

it.each([
  ['"a": NaN}', 6, '"NaN" is not a number that JSON can hold'],
  ['"a": [1, -Infinity]}', 10, '"-Infinity" is not a number that JSON can hold'],
  ['"a": undefined}', 6, '"undefined" is not a JSON value. Write null'],
  ['"a": None}', 6, '"None" is not a JSON value. Write null'],
  ['"a": True}', 6, '"True" must be in lower case'],
  ['"a": .5}', 6, '".5" is not a JSON number'],
  ['"a": 10px}', 6, '"10px" is not a JSON number'],
  ['"a": #fff}', 6, '"#fff" is not a JSON value. A string goes in double quotes'],
  ["'a': 1}", 1, 'strings and names go in straight double quotes'],
  ['"a": “b”}', 6, 'strings and names go in straight double quotes'],
  ['a: 1}', 1, 'expected a name in double quotes, but found "a"'],
  ['"a": 1, }', 7, 'a comma comes before the closing "}"'],
  ['"a": [1,\n]}', 8, 'a comma comes before the closing "]"'],
  ['"a": 1 "b": 2}', 8, 'expected "," or "}", but found a string'],
  ['"a": 1// b\n}', 7, 'JSON has no comments'],
  ['"a":\u00a01}', 5, 'there is a no-break space'],
  ['"a": 1\u200b}', 7, 'there is an invisible character'],
  ['"a": "C:\\dir"}', 9, 'a backslash starts no known escape'],
  ['"a": "b\nc"}', 8, 'the line ends inside a string'],
  ['"a": "b', 6, 'a string is never closed'],
  ['"a": [', 7, 'expected a value, but the text ends'],
  ['}{}', 2, 'expected the end of the text, but found "{"'],
])('names the line, the column and the cause in %j', (rest, column, cause) => {
  for (const lineBreak of ['\n', '\r\n', '\r'])
    expect(() => parseJson(Buffer.from(`{${lineBreak}${rest}`))).toThrow(`on line 2, column ${column}: ${cause}`);
});

it('finds a fault in just the texts that JSON.parse refuses', () => {
  const edits = fc.constantFrom('', ...'{}[]:,"\\ \t\n-.e0u/');
  const agrees = (json, place, cut, edit) => {
    const at = place % (json.length + 1);
    const text = json.slice(0, at) + edit + json.slice(at + cut);
    let isValid = true;
    try {
      JSON.parse(text);
    } catch {
      isValid = false;
    }
    expect(describeJsonFault(text) === '.', text).toBe(isValid);
  };
  fc.assert(fc.property(fc.json(), fc.nat(), fc.nat(1), edits, agrees), { seed: 1, numRuns: 1000 });
});

it('finds a fault after a long string and in deep lists', () => {
  expect(describeJsonFault(`["${'a'.repeat(2e7)}", NaN]`)).toContain('"NaN"');
  expect(describeJsonFault(`${'['.repeat(1e5)}NaN`)).toContain('column 100001');
});

it('says the same of a glTF file and of an option', async () => {
  const gltf = Buffer.from('// By hand\n{"asset": {},\n"nodes": [{"scale": [NaN]}]}');
  await expect(readModel(gltf, createContext())).rejects.toThrow('on line 3, column 22: "NaN"');
  const schema = Type.Object({ at: Type.Array(Type.Number()) });
  expect(() => readQuery(schema, { at: '[NaN]' })).toThrow('column 2: "NaN"');
});

it('tells a glTF file with comments by its content, and names a comment in any other JSON', () => {
  for (const before of ['// A note\n{', '/* A note */ {', '{ /* A note */']) {
    expect(kindOf(Buffer.from(`${before}"nodes": [], "asset": {}}`))).toBe('model');
    expect(() => kindOf(Buffer.from(`${before}"elements": []}`))).toThrow('JSON has no comments');
  }
});
