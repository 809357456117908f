#!/usr/bin/env bash
# Installs the jars and the archetype in the local Maven repository, and packs the browser client into target/.
# Arguments go to Maven.
set -euo pipefail
cd "$(dirname "$0")"

mkdir -p target
(
  cd src-js
  npm ci --prefer-offline --no-audit --no-fund --loglevel=error
  npm run --silent build
  npm pack --loglevel=error --pack-destination ../target
)
mvn --batch-mode --no-transfer-progress install -Pdist -Dquick \
  --projects liverecord-web,liverecord-test,liverecord-archetype --also-make "$@"
