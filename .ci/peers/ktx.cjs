// Reads the KTX2 textures under a folder with ktx-parse, and compares their levels with the DDS.
const assert = require("node:assert");
const fs = require("node:fs");
const path = require("node:path");
const ktx = require("ktx-parse");

const DDS_HEADER = 148;
const output = process.argv[2];
const names = fs.readdirSync(path.join(output, "ktx2"));
assert.ok(names.length > 0);

for (const name of names) {
  const texture = ktx.read(fs.readFileSync(path.join(output, "ktx2", name)));
  const [format] = texture.dataFormatDescriptor;
  assert.equal(texture.vkFormat, ktx.VK_FORMAT_R8G8B8A8_SRGB);
  assert.equal(format.transferFunction, ktx.KHR_DF_TRANSFER_SRGB);
  assert.deepEqual(
    format.samples.map((sample) => sample.channelType),
    [0, 1, 2, ktx.KHR_DF_CHANNEL_RGBSDA_ALPHA | ktx.KHR_DF_SAMPLE_DATATYPE_LINEAR],
  );
  const sides = [texture.pixelWidth, texture.pixelHeight];
  assert.equal(texture.levels.length, Math.floor(Math.log2(Math.max(...sides))) + 1);
  texture.levels.forEach(({ levelData }, level) => {
    const [width, height] = sides.map((side) => Math.max(1, side >> level));
    assert.equal(levelData.length, 4 * width * height);
  });
  const dds = fs.readFileSync(path.join(output, "dds", name.replace(/ktx2$/, "dds")));
  assert.ok(Buffer.concat(texture.levels.map((l) => l.levelData)).equals(dds.subarray(DDS_HEADER)));

  const data = ktx.read(fs.readFileSync(path.join(output, "data", name)));
  assert.equal(data.vkFormat, ktx.VK_FORMAT_R8G8B8A8_UNORM);
  assert.equal(data.dataFormatDescriptor[0].transferFunction, ktx.KHR_DF_TRANSFER_LINEAR);
}
console.log(`ktx-parse reads ${2 * names.length} textures`);
