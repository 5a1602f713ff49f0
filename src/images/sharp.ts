import sharp from 'sharp';

// Workers are the unit of parallelism, and a cache would keep one request's pixels after it ends.
sharp.concurrency(1);
sharp.cache(false);

// No other library draws for us, and some of libvips's loaders can open files.
sharp.block({ operation: ['VipsForeignLoad'] });
sharp.unblock({
  operation: ['Png', 'Jpeg', 'Webp', 'Nsgif', 'Heif', 'Tiff'].map((name) => `VipsForeignLoad${name}Buffer`),
});

export { sharp };
