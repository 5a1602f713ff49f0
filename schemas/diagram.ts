export type Graph = object;
