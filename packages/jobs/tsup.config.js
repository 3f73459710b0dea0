import { library } from '../../tooling/config/tsup.js';

export default library({ report: 'src/report.ts' });
