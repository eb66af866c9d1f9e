/** Rigid TIP3P water (Jorgensen et al. 1983), in Å, e, Da and kcal/mol. Its atoms come in the order O, H, H. */
export const TIP3P = {
  oh: 0.9572,
  hh: 2 * 0.9572 * Math.sin((104.52 * Math.PI) / 360),
  charges: [-0.834, 0.417, 0.417],
  masses: [15.99943, 1.007947, 1.007947],
  sigma: 3.150752406575124,
  epsilon: 0.152,
} as const;

/** 1 kcal/mol in Da·Å²/ps². */
export const KCAL = 418.4;
