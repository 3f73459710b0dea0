import { library } from '../../tooling/config/tsup.js';

export default library({ threads: 'src/threads.ts', worker: 'src/worker.ts' });
