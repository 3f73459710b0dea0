import { InputError } from '../notes.js';
import type { NamedBytes } from '../options.js';

/** `csv` stands for any text file that is one table, `xlsx` for any workbook, and `glasgow` is the hospitals/residents text form. */
export type Format = 'json' | 'yaml' | 'csv' | 'xlsx' | 'glasgow';

const EXTENSIONS = new Map<string, Format>([
  ['json', 'json'],
  ['yaml', 'yaml'],
  ['yml', 'yaml'],
  ['csv', 'csv'],
  ['tsv', 'csv'],
  ['tab', 'csv'],
  ['xlsx', 'xlsx'],
  ['xlsm', 'xlsx'],
  ['xls', 'xlsx'],
  ['ods', 'xlsx'],
  ...['soc', 'soi', 'toc', 'toi'].map((extension) => [extension, 'csv'] as const),
  ['txt', 'glasgow'],
]);

export const isPrefLib = (name: string): boolean => /\.[st]o[ci]$/i.test(name);

/** Which of PrefLib's kinds of data a file has, by its extension or else its heading. Undefined for any other file. */
export function prefLibTypeOf(file: NamedBytes): string | undefined {
  if (isPrefLib(file.name)) return file.name.slice(-3);
  if ((formatOf(file.name) ?? 'glasgow') !== 'glasgow') return undefined;
  return /^#\s*DATA TYPE: *(\w+)/m.exec(String.fromCharCode(...file.bytes.subarray(0, 2000)))?.[1];
}

export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

/** The name of a file without its folder and extension. */
export function stemOf(path: string): string {
  return baseName(path).replace(/\.\w+$/, '');
}

/** Whether this is a hidden file or an office program's lock file. */
export function isHidden(path: string): boolean {
  return /^(\.|~\$)/.test(baseName(path));
}

/** The format that a file's extension stands for, or undefined. Other files in a folder need not be loaded. */
export function formatOf(name: string): Format | undefined {
  return EXTENSIONS.get(/\.(\w+)$/.exec(name)?.[1].toLowerCase() ?? '');
}

/** The format of a file: a workbook's signature, then the extension, then the first characters. */
export function sniffFormat({ name, bytes }: NamedBytes): Format {
  if (!ArrayBuffer.isView(bytes)) throw new InputError(`${name}: its bytes must be a Uint8Array`);
  const start = String.fromCharCode(...bytes.subarray(0, 200));
  if (start.startsWith('PK\x03\x04') || start.startsWith('\xd0\xcf\x11\xe0')) return 'xlsx';
  const text = start.replace(/[^\s!-~]/g, '').trimStart();
  if (formatOf(name) === undefined) {
    if (/^[[{]/.test(text)) return 'json';
    if (/^(students|schools|version):/m.test(text)) return 'yaml';
    if (/^\d+( +\d+){1,2}\s*$|^\d+\s*\n\d+\s*$/m.test(text)) return 'glasgow';
  }
  return formatOf(name) ?? 'csv';
}
