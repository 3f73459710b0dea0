import { defaultClientConditions, defineConfig, type Plugin } from 'vite';

/** The page may load its own files and nothing else, so it has nowhere to send data. */
const POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "worker-src 'self' blob:",
  "connect-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');

/** The policy is in the page itself, so that it holds on any static host. */
const contentSecurityPolicy: Plugin = {
  name: 'content-security-policy',
  apply: 'build',
  transformIndexHtml: (page) =>
    page.replace('<title>', `<meta http-equiv="Content-Security-Policy" content="${POLICY}" />\n    <title>`),
};

// HiGHS imports node:module only in Node, and the jobs load lazily for the command's sake.
const rolldownOptions = { external: ['node:module'], checks: { ineffectiveDynamicImport: false } };

/** The oldest that the manual promises. */
const BROWSERS = ['chrome111', 'edge111', 'firefox121', 'safari16.4'];

export default defineConfig({
  base: './',
  plugins: [contentSecurityPolicy],
  resolve: { conditions: ['@smcut/source', ...defaultClientConditions] },
  worker: { format: 'es', rolldownOptions },
  build: {
    target: BROWSERS,
    rolldownOptions,
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 1000,
    reportCompressedSize: false,
  },
  preview: { host: '127.0.0.1', cors: false },
});
