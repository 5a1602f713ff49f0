// The types of Mermaid's plug-in interface, which its package does not export by name.
import type { ExtensionPlugin, LayoutLoader } from 'mermaid';

export type InlineProvider = NonNullable<ExtensionPlugin['inline']>[number];
export type InlineBox = NonNullable<ReturnType<InlineProvider['box']>>;
export type Fragment = InlineBox['node'];
export type OutlineCall = Parameters<NonNullable<ExtensionPlugin['outline']>['draw']>;

export type LayoutEngine = Extract<Awaited<ReturnType<LayoutLoader['loader']>>, (...given: never[]) => unknown>;
export type LayoutGraph = Parameters<LayoutEngine>[0];
export type LayoutModel = ReturnType<LayoutEngine>;
