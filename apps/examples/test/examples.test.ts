import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

test.each(readdirSync(path('../../../packages')))('the example of %s prints what it should', (name) => {
  const output = execFileSync(process.execPath, [path(`../dist/${name}.js`)], { encoding: 'utf8' });
  expect(output).toBe(readFileSync(path(`${name}.txt`), 'utf8'));
});
