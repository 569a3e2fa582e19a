// Decodes mipmill's placeholders with the reference decoders, and compares the pictures with those
// of the reference encoders. Reads what imagehash_facts.py prints.
const assert = require("node:assert");
const fs = require("node:fs");
const path = require("node:path");
const blurhash = require("blurhash");

const MOST_LEVELS = 4;

function meanDifference(ours, theirs) {
  assert.equal(ours.length, theirs.length);
  return ours.reduce((sum, level, i) => sum + Math.abs(level - theirs[i]), 0) / ours.length;
}

async function main() {
  const thumbhash = await import(path.join(process.env.NODE_PATH, "thumbhash/thumbhash.js"));
  const sources = JSON.parse(fs.readFileSync(0, "utf8"));
  assert.ok(sources.length > 0);
  let worst = 0;
  for (const ours of sources) {
    const [small, large] = [ours.small, ours.large].map((copy) => Buffer.from(copy.rgba, "base64"));
    const reference = thumbhash.rgbaToThumbHash(ours.small.width, ours.small.height, small);
    const differences = [
      meanDifference(
        thumbhash.thumbHashToRGBA(Buffer.from(ours.thumbhash, "base64")).rgba,
        thumbhash.thumbHashToRGBA(reference).rgba,
      ),
    ];
    assert.ok(blurhash.isBlurhashValid(ours.blurhash).result);
    if (small.every((level, i) => i % 4 < 3 || level === 255)) {
      const { width, height } = ours.large;
      const terms = height > width ? [3, 4] : [4, 3];
      const theirs = blurhash.encode(large, width, height, ...terms);
      // That encoder clips large negative terms, so both are held against the picture itself.
      const error = (hash) => meanDifference(blurhash.decode(hash, width, height), large);
      differences.push(error(ours.blurhash) - error(theirs));
    }
    worst = Math.max(worst, ...differences);
    assert.ok(worst <= MOST_LEVELS, `${ours.source} is ${differences} levels off`);
  }
  console.log(`placeholders: at most ${worst.toFixed(1)} levels from the references`);
}

main();
