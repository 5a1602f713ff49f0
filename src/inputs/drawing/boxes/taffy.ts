// The layout library, which is loaded for the first drawing that has a box.
import type * as Taffy from 'taffy-layout';

let library: typeof Taffy | undefined;

export const isTaffyLoaded = (): boolean => library !== undefined;

export async function loadTaffy(): Promise<void> {
  const loaded = await import('taffy-layout');
  await loaded.loadTaffy();
  library = loaded;
}

export const taffy = (): typeof Taffy => library as typeof Taffy;
