import type { Random } from '../../numerics/random.js';

/** A draw of the factor that turns standard normal draws into draws from Student's t. */
export function studentScale(degreesOfFreedom: number, random: Random): number {
  return random.gamma(degreesOfFreedom / 2, degreesOfFreedom / 2) ** -0.5;
}
