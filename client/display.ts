export { display } from '../shared/display.ts';
