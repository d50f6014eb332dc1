#!/usr/bin/env bash
# Lints and packages the extension, then tests it: alone, and in real VS Code. Installs what it lacks.
set -euo pipefail
cd "$(dirname "$0")/.."

# On a new machine this is the slow step, so it runs beside the others.
bash scripts/install-code-server.sh >/dev/null &
installing=$!
trap 'wait' EXIT

[ node_modules/.package-lock.json -nt package-lock.json ] || npm ci --no-audit --no-fund
npm run --silent lint
npm run --silent package
npm run --silent test:unit
wait $installing
npm run --silent test:grammar
npm run --silent test:editor
