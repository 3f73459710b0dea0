/** What a workbook keeps from its user's eyes, and the library does not tell. */

export interface Concealed {
  /** Whether its formulas may never have been worked out. */
  readonly asksForRecalculation: boolean;
  /** Whether a formula without a value gave empty text, which is how an .ods file stores that. */
  readonly hasEmptyResults: boolean;
  /** Whether the library must be asked for the rows' looks, which takes time. */
  readonly mayHideRows: boolean;
  /** For each sheet of an .ods file, in order. Rows count from 1. */
  readonly sheets: readonly { readonly isHidden: boolean; readonly hiddenRows: readonly number[] }[];
}

function openDocumentSheets(xml: string): Concealed['sheets'] {
  const [styles, ...tables] = xml.split('<table:table ');
  const hiding = styles
    .split('<style:style ')
    .filter((style) => style.includes('table:display="false"'))
    .map((style) => /style:name="([^"]*)"/.exec(style)?.[1]);
  return tables.map((table) => {
    const hiddenRows: number[] = [];
    let row = 1;
    for (const [tag] of table.matchAll(/<table:table-row[ >][^<]*/g)) {
      if (/table:visibility="(collapse|filter)"/.test(tag)) hiddenRows.push(row);
      row += Number(/rows-repeated="(\d+)"/.exec(tag)?.[1] ?? 1);
    }
    const style = /^[^>]*?table:style-name="([^"]*)"/.exec(table)?.[1];
    return { isHidden: style !== undefined && hiding.includes(style), hiddenRows };
  });
}

export function concealedIn(parts: Readonly<Record<string, Uint8Array>>): Concealed {
  const textsOf = (pattern: RegExp): string[] =>
    Object.keys(parts)
      .filter((name) => pattern.test(name))
      .map((name) => new TextDecoder().decode(parts[name]));
  const content = textsOf(/^content\.xml$/);
  return {
    hasEmptyResults: content.some(
      (xml) => !/ table:formula="[^"]*"[^>]*(\/>|><\/table:table-cell>)/.test(xml),
    ),
    asksForRecalculation: textsOf(/workbook\.xml$/).some((xml) => /fullCalcOnLoad="(1|true)"/.test(xml)),
    mayHideRows: textsOf(/worksheets\/[^/]*\.xml$/).some((xml) => / hidden="(1|true)"/.test(xml)),
    sheets: content.flatMap(openDocumentSheets),
  };
}
