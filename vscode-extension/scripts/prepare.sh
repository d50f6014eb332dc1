#!/usr/bin/env bash
# Installs what the extension's tests lack, then lints and packages it.
set -euo pipefail
cd "$(dirname "$0")/.."

bash scripts/install-code-server.sh >/dev/null
[ node_modules/.package-lock.json -nt package-lock.json ] || npm ci --no-audit --no-fund
npm run --silent lint
npm run --silent package
