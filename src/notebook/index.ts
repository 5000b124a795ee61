export { isFullRun } from '../teaching/full-run.js';
export { show } from '../teaching/show.js';
export { checkExercise, type ExerciseCheck } from '../teaching/exercise.js';
