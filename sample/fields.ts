// The fields that a definition can use. A definition file is handed them all.
export { column } from './field.ts';
export * from './fields/bank.ts';
export * from './fields/choices.ts';
export * from './fields/dates.ts';
export * from './fields/derived.ts';
export * from './fields/distributions.ts';
export * from './fields/ids.ts';
export * from './fields/numbers.ts';
export * from './fields/people.ts';
export * from './fields/strings.ts';
