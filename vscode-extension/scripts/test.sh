#!/usr/bin/env bash
# Tests the extension: alone, and in real VS Code. With --prepared, prepare.sh has been run already.
set -euo pipefail
cd "$(dirname "$0")/.."

[ "${1:-}" = --prepared ] || bash scripts/prepare.sh
npm run --silent test:unit
npm run --silent test:grammar
npm run --silent test:editor
