import { existsSync, readFileSync } from 'node:fs';

const STATUS = '/proc/self/status';

/** On Linux, `maxRSS` starts at the size of the parent process, and the status file does not. */
export function peakMiB(): number {
  const listed = existsSync(STATUS) ? /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, 'utf8')) : null;
  return (listed ? Number(listed[1]) : process.resourceUsage().maxRSS) / 1024;
}
