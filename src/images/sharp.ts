import sharp from 'sharp';

// Workers are the unit of parallelism, and a cache would keep one request's pixels after it ends.
sharp.concurrency(1);
sharp.cache(false);

/**
 * No other library draws for us, and some of libvips's loaders can open files. It holds for the whole process, so the
 * library, whose host may use sharp too, relies on the check of signatures alone.
 */
export function blockOtherLoaders(): void {
  const formats = ['Png', 'Jpeg', 'Webp', 'Nsgif', 'Heif', 'Tiff'];
  sharp.block({ operation: ['VipsForeignLoad'] });
  sharp.unblock({ operation: formats.map((name) => `VipsForeignLoad${name}Buffer`) });
}

export { sharp };
