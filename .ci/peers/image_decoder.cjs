// Has Chromium decode each source and its output, and compares their frames, delays and loops.
// Reads [{source, output, limit}] from standard input; the limit is a root mean square in levels.
const assert = require("node:assert");
const { execSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { chromium } = require("playwright-core");

const TYPES = { ".jpg": "jpeg", ".png": "png", ".gif": "gif", ".webp": "webp", ".avif": "avif" };

function load(file) {
  return { type: `image/${TYPES[path.extname(file)]}`, bytes: [...fs.readFileSync(file)] };
}

// Runs in the page.
async function differences(files) {
  const decode = async ({ type, bytes }) => {
    const decoder = new ImageDecoder({ type, data: new Uint8Array(bytes) });
    await decoder.tracks.ready;
    await decoder.completed;
    const track = decoder.tracks.selectedTrack;
    const seen = { frames: [], facts: { delays: [] } };
    for (let frameIndex = 0; frameIndex < track.frameCount; frameIndex++) {
      // A still is decoded as a page shows it; ImageDecoder takes AVIF down the path of video.
      const image =
        track.frameCount > 1
          ? (await decoder.decode({ frameIndex })).image
          : await createImageBitmap(new Blob([new Uint8Array(bytes)], { type }));
      const width = image.displayWidth ?? image.width;
      const height = image.displayHeight ?? image.height;
      // Transparency shows against both black and white.
      const canvas = new OffscreenCanvas(width, 2 * height).getContext("2d");
      ["black", "white"].forEach((color, half) => {
        canvas.fillStyle = color;
        canvas.fillRect(0, half * height, width, height);
        canvas.drawImage(image, 0, half * height);
      });
      seen.frames.push(canvas.getImageData(0, 0, width, 2 * height).data);
      seen.facts.sides = [width, height];
      if (track.frameCount > 1) {
        seen.facts.delays.push(image.duration);
        seen.facts.repeats = String(track.repetitionCount);
      }
      image.close();
    }
    return seen;
  };
  const [source, output] = [await decode(files[0]), await decode(files[1])];
  const errors = source.frames.map((frame, i) => {
    const squares = frame.reduce((sum, value, at) => sum + (value - output.frames[i][at]) ** 2, 0);
    return Math.sqrt(squares / frame.length);
  });
  return { source: source.facts, output: output.facts, error: Math.max(...errors) };
}

async function main() {
  const pairs = JSON.parse(fs.readFileSync(0, "utf8"));
  assert.ok(pairs.length > 0);
  const browser = await chromium.launch({
    executablePath: execSync("command -v chromium").toString().trim(),
    args: ["--host-resolver-rules=MAP * ~NOTFOUND", "--disable-background-networking"],
  });
  try {
    // ImageDecoder needs a secure context. The page is answered here and reaches no network.
    const page = await browser.newPage();
    await page.route("**", (route) => route.fulfill({ contentType: "text/html", body: "" }));
    await page.goto("http://127.0.0.1/");
    for (const { source, output, limit } of pairs) {
      const found = await page.evaluate(differences, [load(source), load(output)]);
      assert.deepStrictEqual(found.output, found.source, output);
      assert.ok(found.error <= limit, `${output} is off by ${found.error}`);
    }
  } finally {
    await browser.close();
  }
  console.log(`Pillow and Chromium read ${pairs.length} outputs as their sources.`);
}

main().catch((error) => {
  console.error(error);
  process.exit(1);
});
