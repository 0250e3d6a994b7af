/**
 * How the parser chooses: by the next token alone. Chevrotain's own strategy does the same for
 * `maxLookahead: 1`, but works out every choice at start-up, by a general search that takes as long
 * as the rest of start-up. This strategy works out each choice when it is first met.
 */
import {
  Alternation,
  LLkLookaheadStrategy,
  NonTerminal,
  Option,
  Repetition,
  RepetitionMandatory,
  RepetitionMandatoryWithSeparator,
  RepetitionWithSeparator,
  Terminal,
  type ILookaheadStrategy,
  type IProduction,
  type IToken,
} from "chevrotain";

type Composite = IProduction & { idx?: number; definition?: IProduction[] };

const PRODUCTIONS = {
  Alternation,
  Option,
  Repetition,
  RepetitionMandatory,
  RepetitionMandatoryWithSeparator,
  RepetitionWithSeparator,
};

/** The parts of the one production of a rule that has this type and number. */
function partsOf(
  within: Composite,
  type: keyof typeof PRODUCTIONS,
  occurrence: number,
): IProduction[] | undefined {
  if (within instanceof NonTerminal) return undefined;
  if (within instanceof PRODUCTIONS[type] && within.idx === occurrence) return within.definition;
  for (const part of within.definition ?? []) {
    const found = partsOf(part, type, occurrence);
    if (found) return found;
  }
  return undefined;
}

/** Records `choice` for each token that can start the sequence. True if the sequence can be empty. */
function addStarts(sequence: IProduction[], choices: number[], choice: number): boolean {
  return sequence.every((part: Composite) => {
    if (part instanceof Terminal) {
      const { tokenTypeIdx, categoryMatches = [] } = part.terminalType;
      for (const index of [tokenTypeIdx!, ...categoryMatches]) choices[index] ??= choice;
      return false;
    }
    const parts = part.definition ?? [];
    if (part instanceof Alternation)
      return parts.filter((branch) => addStarts([branch], choices, choice)).length > 0;
    const isOptional =
      part instanceof Option ||
      part instanceof Repetition ||
      part instanceof RepetitionWithSeparator;
    return addStarts(parts, choices, choice) || isOptional;
  });
}

/** The index of the first branch that can start with a token, by the token's type. */
function choicesAmong(branches: IProduction[][]): number[] {
  const choices: number[] = [];
  branches.forEach((branch, choice) => addStarts(branch, choices, choice));
  return choices;
}

function nextTokenType(parser: unknown): number {
  return (parser as { LA(distance: number): IToken }).LA(1).tokenTypeIdx;
}

/** An alternative may have no `GATE`, and must not be empty. */
export const NEXT_TOKEN_LOOKAHEAD: ILookaheadStrategy = {
  validate: (options) => new LLkLookaheadStrategy({ maxLookahead: 1 }).validate(options),

  buildLookaheadForAlternation({ rule, prodOccurrence }) {
    let choices: number[] | undefined;
    return function (this: unknown) {
      choices ??= choicesAmong(
        partsOf(rule, "Alternation", prodOccurrence)!.map((branch) => [branch]),
      );
      return choices[nextTokenType(this)];
    };
  },

  buildLookaheadForOptional({ rule, prodType, prodOccurrence }) {
    let choices: number[] | undefined;
    return function (this: unknown) {
      choices ??= choicesAmong([partsOf(rule, prodType, prodOccurrence)!]);
      return choices[nextTokenType(this)] !== undefined;
    };
  },
};
