import { type Budget, overFixedLimit } from '../../../base/limits.js';

/** A long chain of bones fits, and so does the stack. */
const MOST_DEPTH = 400;
const RESERVED_ITEMS = 2 ** 16;
const BYTES_AN_ITEM = 256;

/** This also ends a node that contains itself. */
export function checkNesting(depth: number): void {
  if (depth > MOST_DEPTH) throw overFixedLimit('levels of nesting in a model', depth, MOST_DEPTH);
}

/** Gives a function that a parser calls for each small object that it makes, and which reserves their memory. */
export function itemCounter(budget: Budget): () => void {
  let count = 0;
  return () => {
    if (++count % RESERVED_ITEMS === 0) budget.reserve(RESERVED_ITEMS * BYTES_AN_ITEM, 'the structure of a model');
  };
}
