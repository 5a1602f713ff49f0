import sharp from 'sharp';

// Workers are the unit of parallelism, and a cache would keep one request's pixels after it ends.
sharp.concurrency(1);
sharp.cache(false);

export { sharp };
