// sharp at its best: one decode, each smaller size from the one before, one image per core.
// Usage: node sharp.js fast|linear INPUT OUTPUT SIZES jpeg|png|webp
const fs = require('fs');
const os = require('os');
const path = require('path');
const sharp = require('sharp');

const [light, input, output, sizes, format] = process.argv.slice(2);
sharp.cache(false);
sharp.concurrency(1);

async function targets(file) {
  if (sizes === '224:cover') {
    return [{ name: '224-cover', width: 224, height: 224, fit: 'cover' }];
  }
  const { width, height } = await sharp(file).metadata();
  const longest = Math.max(width, height);
  if (sizes === 'mip') {
    return Array.from({ length: Math.floor(Math.log2(longest)) }, (_, i) => ({
      name: `mip${i + 1}`,
      width: Math.max(1, width >> (i + 1)),
      height: Math.max(1, height >> (i + 1)),
      fit: 'fill',
    }));
  }
  return sizes.split(',').map((side) => ({
    name: side,
    width: Math.round((width * side) / longest),
    height: Math.round((height * side) / longest),
    fit: 'fill',
  }));
}

function write(image, target, name) {
  const folder = path.join(output, target.name);
  fs.mkdirSync(folder, { recursive: true });
  const suffix = format === 'jpeg' || name.endsWith(`.${format}`) ? '' : `.${format}`;
  // As mipmill does; sharp's default, optimising at every size, is slower.
  const optimiseCoding = target.width * target.height <= 100000;
  const encoded = format === 'png' ? image.png() : image.toFormat(format, { quality: 85, optimiseCoding });
  return encoded.toFile(path.join(folder, name + suffix));
}

async function resize(name) {
  const file = fs.readFileSync(path.join(input, name));
  const all = await targets(file);
  let image = light === 'linear' ? sharp(file).pipelineColourspace('scrgb') : sharp(file);
  for (const target of all) {
    image = image.resize(target.width, target.height, { fit: target.fit });
    if (target === all.at(-1)) {
      return write(image, target, name);
    }
    const { data, info } = await image.raw().toBuffer({ resolveWithObject: true });
    const raw = { width: info.width, height: info.height, channels: info.channels };
    await write(sharp(data, { raw }), target, name);
    image = sharp(data, { raw });
  }
}

const waiting = fs.readdirSync(input).sort();
// Twice the cores, so that none idles while this thread hands out work.
for (let lane = 0; lane < 2 * os.availableParallelism(); lane++) {
  (async () => {
    while (waiting.length > 0) {
      await resize(waiting.pop());
    }
  })();
}
