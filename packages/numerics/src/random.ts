const rotate = (word: number, bits: number) => (word << bits) | (word >>> (32 - bits));

/** A seeded generator, xoshiro128** (Blackman & Vigna 2021): the same seed gives the same numbers everywhere. */
export class Random {
  readonly #state = new Int32Array(4);

  /** @param seed a whole number below 2³² */
  constructor(seed: number) {
    // MurmurHash3's finaliser is one-to-one, so four different counters cannot all give zero.
    for (let i = 0; i < 4; i++) {
      let word = (seed + Math.imul(i + 1, 0x9e3779b9)) | 0;
      word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
      word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
      this.#state[i] = word ^ (word >>> 16);
    }
  }

  #word(): number {
    const state = this.#state;
    const word = Math.imul(rotate(Math.imul(state[1], 5), 7), 9);
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = rotate(state[3], 11);
    return word;
  }

  /** Uniform from `low` up to, but not including, `high`, with 53 random bits. */
  uniform(low = 0, high = 1): number {
    return low + ((high - low) * ((this.#word() >>> 5) * 2 ** 26 + (this.#word() >>> 6))) / 2 ** 53;
  }

  /** A unit vector, uniform over the sphere. */
  direction(): [number, number, number] {
    const z = this.uniform(-1, 1);
    const angle = this.uniform(0, 2 * Math.PI);
    return [Math.sqrt(1 - z * z) * Math.cos(angle), Math.sqrt(1 - z * z) * Math.sin(angle), z];
  }
}
