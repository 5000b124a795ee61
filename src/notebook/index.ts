export { isFullRun } from './full-run.js';
export { show } from './show.js';
export { checkExercise, type ExerciseCheck } from './exercise.js';
