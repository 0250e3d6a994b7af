// Writes playground/dist. With --serve it serves that folder, and builds again at each reload.
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { context } from "esbuild";

process.chdir(fileURLToPath(new URL(".", import.meta.url)));
fs.rmSync("dist", { recursive: true, force: true });

const builder = await context({
  absWorkingDir: process.cwd(),
  entryPoints: {
    index: "index.html",
    style: "style.css",
    page: "src/page.ts",
    worker: "src/worker/worker.ts",
  },
  outdir: "dist",
  bundle: true,
  minify: true,
  target: "es2023",
  loader: { ".html": "copy", ".lua": "text" },
  metafile: true,
});

const { metafile } = await builder.rebuild();
const packages = Object.keys(metafile.inputs).flatMap(
  (file) => file.match(/.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? [],
);
const licences = ["..", ...new Set(packages)].map((folder) => `${folder}/LICENSE`);
const texts = [...licences, "../dist/THIRD-PARTY-LICENSES.txt"].map((file) =>
  fs.readFileSync(file),
);
fs.writeFileSync("dist/licences.txt", texts.join("\n\n"));

if (process.argv.includes("--serve")) {
  const { port } = await builder.serve({ host: "127.0.0.1", servedir: "dist" });
  console.log(`The playground is at http://127.0.0.1:${port}/`);
} else {
  await builder.dispose();
}
