/** Counts a script's checks. One that fails does not stop the others. */
export class Tally {
  #passed = 0;
  #failed = 0;

  async check(name, body) {
    try {
      await body();
      this.#passed++;
    } catch (error) {
      this.#failed++;
      console.log(`FAILED ${name}\n${error.message}\n`);
    }
  }

  /** Prints the last line and sets the exit code. */
  finish() {
    console.log(`${this.#passed} passed, ${this.#failed} failed`);
    process.exitCode = this.#failed > 0 || this.#passed === 0 ? 1 : 0;
  }
}
