// Compiles each package's `assembly/index.ts` to WebAssembly, as text in `src/kernel.wasm.ts`, which git ignores.
// Text needs no loader, so the packages work alike in Node, in a browser and under any bundler.
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import asc from 'assemblyscript/asc';
import { root } from './workspace.js';

const FLAGS = '-O3 --runtime stub --noAssert --use abort= --enable simd --outFile kernel.wasm'.split(' ');

for (const name of readdirSync(join(root, 'packages'))) {
  const source = `packages/${name}/assembly/index.ts`;
  if (!existsSync(join(root, source))) continue;
  const { error, stderr } = await asc.main([source, '--baseDir', root, ...FLAGS], {
    writeFile(_, bytes) {
      const text = `// Built from ../assembly.\nexport const KERNEL: string =\n  '${Buffer.from(bytes).toString('base64')}';\n`;
      writeFileSync(join(root, 'packages', name, 'src/kernel.wasm.ts'), text);
    },
  });
  if (error) throw new Error(`${source} does not compile\n${stderr.toString()}`);
}
