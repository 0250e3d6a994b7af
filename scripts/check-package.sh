#!/usr/bin/env bash
# Installs the package as users would, and uses it from Node, from TypeScript and in a browser.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
tools=$root/node_modules/.bin
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

(cd "$root" && npm pack --silent --pack-destination "$work" >/dev/null)
tarball=$(echo "$work"/*.tgz)
"$tools/publint" --strict "$tarball"
"$tools/attw" "$tarball"

for source in "$tarball" "git+file://$root"; do
  cd "$(mktemp -d -p "$work")"
  echo '{ "type": "module" }' >package.json
  npm install --silent "$source"
  [ "$(npx moonwalk -e 'print(6 * 7)')" = 42 ]
  [ "$(node -p 'new (require("moonwalk-lua").Lua)().eval("return 6 * 7")')" = 42 ]
  cat >use.ts <<'TS'
import { Lua, LuaError } from "moonwalk-lua";
import { Lua as NodeLua } from "moonwalk-lua/node";
const answer: number = new NodeLua().eval<number>("return 6 * 7");
if (answer !== 42 || !(new NodeLua() instanceof Lua)) throw new LuaError("wrong");
TS
  "$tools/tsc" --strict --module nodenext --target es2022 use.ts
  node use.js
done

echo 'import { Lua } from "moonwalk-lua"; document.title = new Lua().eval("return `answer {6 * 7}`");' >page.js
"$tools/esbuild" page.js --bundle --platform=browser --outfile=bundle.js --log-level=error
echo "<meta http-equiv=Content-Security-Policy content=\"script-src 'nonce-test'\"><script nonce=test src=bundle.js></script>" >page.html
flags=(--headless --disable-gpu --no-first-run --disable-background-networking --disable-component-update --disable-sync --disable-quic)
[ "$(id -u)" != 0 ] || flags+=(--no-sandbox)
timeout 120 chromium "${flags[@]}" --user-data-dir="$work/profile" --dump-dom "file://$PWD/page.html" >page.out 2>/dev/null
grep -q "<title>answer 42</title>" page.out
echo "The package works."
