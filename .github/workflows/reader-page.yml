# Hosts the reader page on GitHub Pages. It does nothing until the repository has the variable READER_API_KEY.
# docs/hosting.md has the steps.
name: Reader page

on:
  push:
    branches: [main]
  workflow_dispatch:

concurrency:
  group: reader-page

permissions:
  contents: read

jobs:
  build:
    if: vars.READER_API_KEY != ''
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: npm ci --ignore-scripts
      - run: npm run build
        env:
          READER_API_KEY: ${{ vars.READER_API_KEY }}
      - uses: actions/upload-pages-artifact@v3
        with:
          path: reader-site

  publish:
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
