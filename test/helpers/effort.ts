/** `npm test` and `npm run test:slow` take the quick number, and `npm run fuzz` the long one. */
export const effort = (quick, long) => (import.meta.env.MODE === "long" ? long : quick);

export const SEED = Number(process.env.SEED ?? 1);
