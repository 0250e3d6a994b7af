#!/usr/bin/env bash
# Installs the package as users would, and uses it from several releases of Node, from TypeScript,
# through a bundler and in a browser.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
tools=$root/node_modules/.bin
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

(cd "$root" && npm pack --silent --pack-destination "$work" >/dev/null)
tarball=$(echo "$work"/*.tgz)
"$tools/publint" --strict "$tarball"
"$tools/attw" "$tarball"

strictly=(--strict --exactOptionalPropertyTypes --module nodenext --target es2022)
for source in "$tarball" "git+file://$root"; do
  cd "$(mktemp -d -p "$work")"
  echo '{ "type": "module" }' >package.json
  npm install --silent "$source" "$root/node_modules/zod" "$root/node_modules/valibot"
  [ "$(npx moonwalk -e 'print(6 * 7)')" = 42 ]
  [ "$(node -p 'new (require("moonwalk-lua").Lua)().eval("return 6 * 7")')" = 42 ]
  cp "$root"/tests/fixtures/package/*.ts .
  "$tools/tsc" "${strictly[@]}" typed.ts declared.ts
  node typed.js
  node declared.js
done

(cd "$root" && MOONWALK_BIN="$OLDPWD/node_modules/moonwalk-lua/bin/moonwalk.js" "$tools/vitest" run --project quick tests/tools/launch)

# TypeScript 7 orders unions differently, which must not change the order of inferred parameters.
npm install --silent --no-save --prefix "$work/typescript" typescript@7
"$work/typescript/node_modules/.bin/tsc" "${strictly[@]}" --noEmit declared.ts

if grep -E '(:|[<=|,]) ?any\b' node_modules/moonwalk-lua/dist/*.d.*ts | grep -v '\* '; then
  echo "The public types have an 'any'." >&2
  exit 1
fi

cat >both.js <<'JS'
import { Lua } from "moonwalk-lua";
import { Lua as NodeLua } from "moonwalk-lua/node";
new NodeLua().eval(`print(io.popen("echo " .. ...):read())`, { args: [new Lua().eval("return 6 * 7")] });
JS
"$tools/esbuild" both.js --bundle --platform=node --format=esm --outfile="$work/bundle.mjs" --log-level=error
"$tools/esbuild" both.js --bundle --platform=node --format=cjs --outfile="$work/bundle.cjs" --log-level=error

for release in 20.11 20.18 22 24; do
  npm install --silent --no-save --prefix "$work/node-$release" "node-linux-$(node -p process.arch)@$release"
  other=$(echo "$work/node-$release"/node_modules/node-linux-*/bin/node)
  # The second run finds Node's compile cache, where there is one.
  for _ in 1 2; do
    [ "$(echo 6 | "$other" node_modules/.bin/moonwalk -e 'print(io.read("n") * 7)')" = 42 ]
  done
  [ "$("$other" -p 'new (require("moonwalk-lua/node").Lua)().eval("return 6 * 7")')" = 42 ]
  for program in both.js "$work/bundle.mjs" "$work/bundle.cjs"; do
    [ "$("$other" "$program")" = 42 ]
  done
  echo "It runs on Node $("$other" -v)."
done

echo 'export * from "moonwalk-lua";' | "$tools/esbuild" --bundle --minify --platform=browser --outfile=main.js --log-level=error
if grep -q sha1hex main.js; then
  echo "The main entry's bundle has the Redis entry in it." >&2
  exit 1
fi

size=$(gzip -9 <main.js | wc -c)
if [ "$size" -gt 171000 ]; then
  echo "The main entry takes $size bytes, minified and gzipped. It must stay within 171 KB." >&2
  exit 1
fi

cp "$root"/tests/fixtures/package/{page,saving}.js .
"$tools/esbuild" page.js --bundle --define:SAVED="$(node saving.js)" --platform=browser --outfile=bundle.js --log-level=error
echo "<meta http-equiv=Content-Security-Policy content=\"script-src 'nonce-test'\"><script nonce=test src=bundle.js></script>" >page.html
flags=(--headless --disable-gpu --no-first-run --disable-background-networking --disable-component-update --disable-sync --disable-quic
  --virtual-time-budget=5000)
[ "$(id -u)" != 0 ] || flags+=(--no-sandbox)
timeout 120 chromium "${flags[@]}" --user-data-dir="$work/profile" --dump-dom "file://$PWD/page.html" >page.out 2>/dev/null
grep -q "<title>answer 42</title>" page.out
echo "The package works."
