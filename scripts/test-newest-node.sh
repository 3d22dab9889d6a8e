#!/usr/bin/env bash
# Runs the command, HTTP and push tests on the newest Node LTS, since some of the server's speed rests on Node's
# internals. That Node is installed in a folder of its own, so nothing else runs on it. Build first.
set -euo pipefail
cd "$(dirname "$0")/.."

version=26.15.1
tests=(test/promises/newest-node.test.ts test/cli/commands.test.ts test/http/pages/responses.test.ts
  test/http/git/routes.test.ts test/promises/stored-blog.test.ts test/publish/push.test.ts)
[ $# = 0 ] || tests=(test/promises/newest-node.test.ts "$@")

# The `node` package only fetches this one, in an install script.
package=node-$(node -p 'process.platform + "-" + process.arch')
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
npm install --prefix "$folder" --no-save --ignore-scripts --no-audit --no-fund "$package@$version"

PATH="$folder/node_modules/$package/bin:$PATH" EXPECTED_NODE="v$version" \
  node node_modules/vitest/vitest.mjs run "${tests[@]}"
