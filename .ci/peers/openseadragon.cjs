// Opens each tile set under a folder in OpenSeadragon. Every tile that the viewer can ask for must
// load at the size it expects, and no other file may be there. The browser's requests are answered
// from the folder, so nothing listens on a port.
const assert = require("node:assert");
const { execSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { chromium } = require("playwright-core");

const ORIGIN = "http://127.0.0.1";
const OFFLINE = ["quic", "background-networking", "component-update", "sync"];
const output = process.argv[2];

function filesUnder(folder) {
  return fs
    .readdirSync(path.join(output, folder), { withFileTypes: true })
    .flatMap((entry) =>
      entry.isDirectory() ? filesUnder(`${folder}/${entry.name}`) : [`${folder}/${entry.name}`],
    );
}

// Runs in the page.
async function loadEveryTile(url) {
  const element = document.body.appendChild(document.createElement("div"));
  element.style = "width: 400px; height: 300px";
  const viewer = OpenSeadragon({ element, drawer: "canvas", showNavigationControl: false });
  await new Promise((resolve, reject) => {
    viewer.addHandler("open-failed", (event) => reject(new Error(event.message)));
    viewer.addHandler("tile-load-failed", (event) => reject(new Error(event.message)));
    viewer.addHandler("open", () => viewer.world.getItemAt(0).whenFullyLoaded(resolve));
    viewer.open(url);
  });
  const source = viewer.world.getItemAt(0).source;
  for (let level = 0; level <= source.maxLevel; level++) {
    const count = source.getNumTiles(level);
    for (let i = 0; i < count.x * count.y; i++) {
      const place = [level, i % count.x, Math.floor(i / count.x)];
      const image = new Image();
      image.src = source.getTileUrl(...place);
      await image.decode().catch(() => Promise.reject(new Error(`${image.src} does not load`)));
      const { width, height } = source.getTileBounds(...place, true);
      if (image.width !== Math.ceil(width) || image.height !== Math.ceil(height)) {
        throw new Error(`${image.src} is ${image.width}x${image.height}, not ${width}x${height}`);
      }
    }
  }
  viewer.destroy();
}

async function main() {
  const files = [...filesUnder("dzi"), ...filesUnder("iiif")];
  const descriptors = files.filter((file) => /\.dzi$|\/info\.json$/.test(file));
  assert.ok(descriptors.length > 0);
  const browser = await chromium.launch({
    executablePath: execSync("command -v chromium").toString().trim(),
    args: OFFLINE.map((feature) => `--disable-${feature}`),
  });
  try {
    const page = await browser.newPage();
    const fetched = new Set();
    await page.route("**", (route) => {
      const file = decodeURIComponent(new URL(route.request().url()).pathname.slice(1));
      if (!files.includes(file)) {
        return route.fulfill({ status: file ? 404 : 200, contentType: "text/html", body: "<body>" });
      }
      fetched.add(file);
      return route.fulfill({ path: path.join(output, file) });
    });
    await page.goto(ORIGIN);
    await page.addScriptTag({ path: require.resolve("openseadragon") });
    for (const file of descriptors) {
      const url = `${ORIGIN}/${file.split("/").map(encodeURIComponent).join("/")}`;
      await page.evaluate(loadEveryTile, url);
    }
    assert.deepEqual([...fetched].sort(), files.sort());
    console.log(`OpenSeadragon fetched all ${files.length} files of ${descriptors.length} sets`);
  } finally {
    await browser.close();
  }
}

main();
