# Publishes the blog's export on GitHub Pages. Copy it to .github/workflows/ in the blog, and then:
#   1. Put the package that `npm pack` made of donabe at .github/donabe.tgz.
#   2. Set `url` in the blog's config to the address that Pages gives it.
#   3. In the repository's settings, under Pages, choose GitHub Actions as the source.
name: Publish the blog

on:
  push:
    branches: [main, master]
  # A scheduled post appears with the first build after its time.
  schedule:
    - cron: "17 5 * * *"
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: pages

jobs:
  build:
    # A push to a branch of that name publishes nothing unless it is the blog's own.
    if: github.event_name == 'schedule' || github.ref_name == github.event.repository.default_branch
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
        with:
          # Dates, versions and the ids in feeds come from the whole history.
          fetch-depth: 0
          lfs: true
          submodules: recursive
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 22
          package-manager-cache: false
      - run: npm install --global ./.github/donabe.tgz
      - uses: actions/cache@v4
        with:
          path: .git/donabe/cache
          key: donabe-${{ github.sha }}
          restore-keys: donabe-
      - run: donabe build --out "$RUNNER_TEMP/site"
      - uses: actions/upload-pages-artifact@v5
        with:
          path: ${{ runner.temp }}/site
          # For .well-known. The export holds nothing private.
          include-hidden-files: true

  deploy:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.pages.outputs.page_url }}
    steps:
      - id: pages
        uses: actions/deploy-pages@v4
