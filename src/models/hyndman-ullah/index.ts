export {
  hyndmanUllah,
  HyndmanUllahFit,
  type HyndmanUllahSettings,
  type HyndmanUllahState,
} from './model.js';
