import sharp from 'sharp';

sharp.concurrency(1);
sharp.cache(false);

export const encode = (pixels, width, height) =>
  sharp(pixels, { raw: { width, height, channels: 4 } })
    .png({ compressionLevel: 3 })
    .toBuffer();
