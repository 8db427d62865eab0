// Builds dist. Third-party code goes into the vendor files alone, with its licences beside it.
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type BuildOptions, build, type Plugin } from "esbuild";

const outdir = "static/dist";
const common: BuildOptions = { bundle: true, format: "esm", target: "es2022", outdir, logLevel: "warning" };

const vendorApart: Plugin = {
  name: "vendor-apart",
  setup: (b) =>
    b.onResolve({ filter: /\/vendor\/\w+\.ts$/ }, ({ path }) => ({
      path: path.replace(/.*\/(\w+)\.ts$/, "./vendor-$1.js"),
      external: true,
    })),
};

function licence(name: string): string {
  const folder = join("node_modules", name);
  const file = readdirSync(folder).find((f) => /^licen[cs]e/i.test(f));
  if (file === undefined) throw new Error(`${name} has no licence file`);
  const { version } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as { version: string };
  return `${"=".repeat(78)}\n${name} ${version}\n\n${readFileSync(join(folder, file), "utf8").trim()}\n`;
}

rmSync(outdir, { recursive: true, force: true });
const vendor = await build({
  ...common,
  entryPoints: {
    "vendor-base": "static/src/vendor/base.ts",
    "vendor-editor": "static/src/vendor/editor.ts",
    "vendor-math": "static/src/vendor/math.ts",
    vendor: "static/css/vendor.css",
  },
  minify: true,
  legalComments: "none",
  metafile: true,
  loader: { ".woff2": "file" },
  assetNames: "fonts/[name]",
});
await build({
  ...common,
  entryPoints: ["static/src/explorer.ts", "static/src/follower.ts", "static/src/reader.ts"],
  plugins: [vendorApart],
  minify: true,
});
// The page's own styles come first, and then those of every picture.
const pictures = readdirSync("static/css/pictures").sort();
const contents = ["fixlab.css", ...pictures.map((file) => `pictures/${file}`)].map((f) => `@import "./${f}";`).join("");
await build({
  ...common,
  stdin: { contents, loader: "css", resolveDir: "static/css" },
  entryNames: "fixlab",
  minify: true,
});
await build({ ...common, entryPoints: ["static/src/theme.ts"], format: "iife", minify: true });

const packages = Object.keys(vendor.metafile.inputs).flatMap(
  (input) => /^node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(input)?.[1] ?? [],
);
writeFileSync(join(outdir, "vendor-licences.txt"), [...new Set(packages)].sort().map(licence).join("\n"));
copyFileSync("static/icon.svg", join(outdir, "icon.svg"));
