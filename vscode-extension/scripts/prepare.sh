#!/usr/bin/env bash
# Installs what the extension's tests lack, then lints and packages it.
set -euo pipefail
cd "$(dirname "$0")/.."

# On a new machine this is the slow step, so it runs beside the others.
bash scripts/install-code-server.sh >/dev/null &
installing=$!
trap 'wait' EXIT

[ node_modules/.package-lock.json -nt package-lock.json ] || npm ci --no-audit --no-fund
npm run --silent lint
npm run --silent package
wait $installing
