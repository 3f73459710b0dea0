import { library } from '../../tooling/config/tsup.js';

export default library({ html: 'src/html/index.ts' });
