declare module 'stable-marriage' {
  export class Person {
    constructor(name: number);
    readonly name: number;
    readonly fiance: Person;
    generatePreferences(others: Person[]): void;
  }
  export function stableMarriage(proposers: Person[]): void;
}
