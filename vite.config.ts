import type { InlineConfig } from 'vite';

/** The global that holds a bundle's exports. Its trailing underscore hides it from Apps Script callers. */
export const BUNDLE_NAME = 'columnSeal_';

/** How one entry file becomes one classic script, held in memory. `local/build` turns these into `dist/`. */
export function bundleConfig(root: string, entry: string): InlineConfig {
  return {
    root,
    configFile: false,
    publicDir: false,
    logLevel: 'warn',
    oxc: { jsx: { runtime: 'automatic', importSource: 'preact', development: false } },
    define: { 'process.env.NODE_ENV': '"production"' },
    build: {
      write: false,
      target: 'es2019',
      // A class's fields become plain assignments, which are shorter and quicker than calls of a helper.
      rolldownOptions: { transform: { assumptions: { setPublicClassFields: true } } },
      cssTarget: 'chrome100',
      lib: { entry, name: BUNDLE_NAME, formats: ['iife'], cssFileName: 'page' },
    },
  };
}
