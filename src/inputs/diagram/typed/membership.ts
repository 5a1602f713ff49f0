// Follows the ids in a typed graph: which group holds what, and what each edge joins.
import type { Graph, GraphGroup, GraphNode, Id } from '../../../../schemas/diagram.js';
import { invalid, quote } from '../../../base/errors.js';
import type { Budget } from '../../../base/limits.js';
import { didYouMean } from '../../../base/suggest.js';

export interface Group {
  index: number;
  name: string;
  fields: GraphGroup;
  pointer: string;
  parent?: Group;
}

export interface Node {
  index: number;
  name: string;
  fields: GraphNode;
  pointer: string;
  group?: Group;
}

/** The group and those around it, innermost first. */
export const lineage = (group: Group | undefined): Group[] => (group ? [group, ...lineage(group.parent)] : []);

/** Ids that read the same are the same: 1 and "1", or an accent typed in either of Unicode's ways. */
const nameOf = (id: Id): string => String(id).normalize();

function unknown(noun: string, id: Id, pointer: string, known: Iterable<string>): Error {
  return invalid(pointer, `No ${noun} has the id ${quote(nameOf(id))}.${didYouMean(nameOf(id), known)}`);
}

export class Membership {
  readonly nodes: Node[] = [];
  readonly groups: Group[] = [];
  private readonly nodesById = new Map<string, Node>();
  private readonly groupsById = new Map<string, Group>();

  constructor(graph: Graph, budget: Budget) {
    for (const [i, node] of graph.nodes.entries()) this.addNode(typeof node === 'object' ? node : { id: node }, i);
    for (const [i, group] of (graph.groups ?? []).entries()) this.addGroup(group, `/groups/${i}`);
    for (const group of this.groups) this.linkParent(group);
    for (const group of this.groups) {
      let depth = 1;
      for (let outer = group.parent; outer; outer = outer.parent) budget.check('depth', ++depth);
    }
    for (const node of this.nodes) {
      const { group: id } = node.fields;
      if (id === undefined) continue;
      if (!graph.groups && !this.groupsById.has(nameOf(id))) this.addGroup({ id }, `${node.pointer}/group`);
      node.group = this.group(id, `${node.pointer}/group`);
    }
    for (const group of this.groups)
      for (const [i, id] of (group.fields.nodes ?? []).entries()) this.enrol(id, group, `${group.pointer}/nodes/${i}`);
  }

  node(id: Id, pointer: string): Node {
    const node = this.nodesById.get(nameOf(id));
    if (!node) throw unknown('node', id, pointer, this.nodesById.keys());
    return node;
  }

  /** The end of an edge. One that names a group is tied to a node inside it, and stops at the group's border. */
  end(id: Id, pointer: string, isLeaving: boolean): { node: Node; group?: Group } {
    const group = this.nodesById.has(nameOf(id)) ? undefined : this.groupsById.get(nameOf(id));
    if (!group) return { node: this.node(id, pointer) };
    const node = this.nodes.filter((held) => lineage(held.group).includes(group)).at(isLeaving ? -1 : 0);
    if (!node) throw invalid(pointer, `The group ${quote(group.name)} holds no nodes, so no edge can reach it.`);
    return { node, group };
  }

  private group(id: Id, pointer: string): Group {
    const group = this.groupsById.get(nameOf(id));
    if (!group) throw unknown('group', id, pointer, this.groupsById.keys());
    return group;
  }

  private addNode(fields: GraphNode, index: number): void {
    const node = { index, name: nameOf(fields.id), fields, pointer: `/nodes/${index}` };
    const twin = this.nodesById.get(node.name);
    if (twin) throw invalid(`${node.pointer}/id`, `${quote(node.name)} is already the id of ${twin.pointer}.`);
    this.nodesById.set(node.name, node);
    this.nodes.push(node);
  }

  private addGroup(fields: GraphGroup, pointer: string, parent?: Group): void {
    const group = { index: this.groups.length, name: nameOf(fields.id ?? fields.label ?? ''), fields, pointer, parent };
    const twin = this.groupsById.get(group.name);
    if (twin?.fields.id !== undefined && fields.id !== undefined)
      throw invalid(`${pointer}/id`, `${quote(group.name)} is already the id of ${twin.pointer}.`);
    if (!twin || fields.id !== undefined) this.groupsById.set(group.name, group);
    this.groups.push(group);
    for (const [i, inner] of (fields.groups ?? []).entries()) this.addGroup(inner, `${pointer}/groups/${i}`, group);
  }

  private linkParent(group: Group): void {
    if (group.fields.parent === undefined) return;
    const pointer = `${group.pointer}/parent`;
    const parent = this.group(group.fields.parent, pointer);
    if (group.parent && group.parent !== parent)
      throw invalid(pointer, `The group is already inside ${group.parent.pointer}.`);
    for (let outer: Group | undefined = parent; outer; outer = outer.parent)
      if (outer === group) throw invalid(pointer, 'A group cannot be inside itself.');
    group.parent = parent;
  }

  /** A node may be listed by a group and by those around it too. It is drawn in the innermost. */
  private enrol(id: Id, group: Group, pointer: string): void {
    const node = this.node(id, pointer);
    if (!node.group || lineage(group).includes(node.group)) node.group = group;
    else if (!lineage(node.group).includes(group))
      throw invalid(
        pointer,
        `${quote(node.name)} is already in the group ${quote(node.group.name)}. Groups cannot overlap.`,
      );
  }
}
