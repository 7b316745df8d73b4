export { problemsOf } from '../../shared/reveal/problems.ts';
