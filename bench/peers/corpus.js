// Derives the inputs from the packages in WORK/debs, with tools that are not mipmill.
// Usage: node corpus.js WORK
const { execFileSync } = require('child_process');
const fs = require('fs');
const path = require('path');
const sharp = require('sharp');

const work = process.argv[2];

function place(folder, name) {
  fs.mkdirSync(path.join(work, folder), { recursive: true });
  return path.join(work, folder, name);
}

// Cameras write baseline files of 4 to 20 MP. jpegtran changes no pixel.
async function pickPhotos() {
  const files = execFileSync('find', [path.join(work, 'debs'), '-type', 'f', '-name', '*.jpg']);
  for (const [index, file] of files.toString().trim().split('\n').sort().entries()) {
    const { width, height } = await sharp(file).metadata();
    if (width * height >= 4e6 && width * height < 20.5e6) {
      const name = `p${index}.jpg`;
      execFileSync('jpegtran', ['-copy', 'none', '-outfile', place('photos', name), file]);
      execFileSync('jpegtran', ['-copy', 'none', '-progressive', '-outfile', place('progressive', name), file]);
    }
  }
}

async function main() {
  await pickPhotos();
  const blank = sharp({ create: { width: 1, height: 1, channels: 3, background: 'white' } });
  const p3 = path.join(work, 'p3.icc');
  fs.writeFileSync(p3, (await sharp(await blank.withIccProfile('p3').jpeg().toBuffer()).metadata()).icc);
  const mask = Buffer.from(
    '<svg width="1732" height="1155"><radialGradient id="g"><stop offset="0.8"/>' +
      '<stop offset="1" stop-opacity="0"/></radialGradient>' +
      '<rect width="1732" height="1155" fill="url(#g)"/></svg>',
  );
  const names = fs.readdirSync(path.join(work, 'photos')).sort();
  for (const [index, name] of names.entries()) {
    const photo = place('photos', name);
    execFileSync('jpegtran', ['-icc', p3, '-outfile', place('tagged', name), photo]);
    await sharp(photo).resize(500, 500, { fit: 'inside' }).jpeg({ quality: 90 }).toFile(place('small', name));
    if (index % 2 === 0) {
      await sharp(photo)
        .resize(1732, 1155)
        .composite([{ input: mask, blend: 'dest-in' }])
        .png({ adaptiveFiltering: true })
        .toFile(place('rgba', name.replace(/jpg$/, 'png')));
    }
  }
}

main();
