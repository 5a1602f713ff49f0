import type { Budget } from '../../../base/limits.js';

function listAt(holder: unknown, field: string): unknown[] {
  const value = (holder as Record<string, unknown> | null)?.[field];
  return Array.isArray(value) ? value : [];
}

/** Runs before validation, which would walk all of a huge graph, and recurse as deep as its groups do. */
export function checkSize(body: unknown, budget: Budget): void {
  budget.spend('graphNodes', listAt(body, 'nodes').length);
  budget.spend('graphEdges', listAt(body, 'edges').length);
  let count = 0;
  for (let level = listAt(body, 'groups'), depth = 1; level.length; depth++) {
    count += level.length;
    budget.check('depth', depth);
    budget.check('graphNodes', count);
    level = level.flatMap((group) => listAt(group, 'groups'));
  }
}
