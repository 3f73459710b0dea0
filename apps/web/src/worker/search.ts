import { localSolver } from '@smcut/exact';
import wasmUrl from 'highs/runtime?url';

/** How NP-hard objectives are searched. HiGHS is fetched from the page's own files when first needed. */
export const search = { solver: localSolver(new URL(wasmUrl, import.meta.url).href), timeLimit: 30 } as const;
