/** Ends a run by saying which tests were skipped for lack of a package. */
export default class SkipReporter {
  onTestRunEnd(files) {
    const counts = new Map();
    for (const file of files) {
      for (const test of file.children.allTests("skipped")) {
        const { note } = test.result();
        if (note) counts.set(note, (counts.get(note) ?? 0) + 1);
      }
    }
    for (const [note, count] of counts)
      console.log(`Skipped ${count} ${count === 1 ? "test" : "tests"}, ${note}`);
  }
}
