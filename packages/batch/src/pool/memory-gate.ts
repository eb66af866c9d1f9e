/** Shares a budget of bytes, first come first served. Whoever asks for more than all of it gets all of it. */
export class MemoryGate {
  readonly #waiting: { readonly bytes: number; readonly admit: () => void }[] = [];
  #free: number;

  constructor(readonly budget: number) {
    this.#free = this.budget = Math.ceil(budget);
  }

  /** Waits for the bytes, and gives the function that returns them. */
  async take(wanted: number): Promise<() => void> {
    let bytes = Math.min(Math.ceil(wanted), this.budget);
    await new Promise<void>((admit) => {
      this.#waiting.push({ bytes, admit });
      this.#admit();
    });
    return () => {
      [this.#free, bytes] = [this.#free + bytes, 0];
      this.#admit();
    };
  }

  #admit(): void {
    while (this.#waiting.length > 0 && this.#waiting[0].bytes <= this.#free) {
      const [{ bytes, admit }] = this.#waiting.splice(0, 1);
      this.#free -= bytes;
      admit();
    }
  }
}
