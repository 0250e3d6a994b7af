/** Programs with line breaks between any two tokens, and a script that prints their line events. */

export function randomProgram(seed, dialect) {
  let state = seed * 7919;
  const pick = (...choices) => choices[(state = (state * 48271) % 2147483647) % choices.length];
  const isModern = dialect !== "lua51";
  // Before Lua 5.4.6, a call has the line on which its callee starts.
  const tight = (text) => text.replaceAll(" ", "");
  let names = 0;

  const leaf = () => pick("a", "b", "up", "G", "1", "2.5", "t . x", "t [ 1 ]", "upt . x", "# t");
  function number(depth) {
    if (depth === 0) return leaf();
    const inner = () => number(depth - 1);
    return pick(
      leaf,
      () => `${inner()} ${pick("+", "-", "*", "/")} ${inner()}`,
      () => `( ${inner()} )`,
      () => `- ${leaf()}`,
      () => `${tight("f ~(")} ${inner()} , ${anything(depth - 1)} )`,
      () => `${tight("t : get ~(")} ${inner()} )`,
      () => `( ( ${condition(depth - 1)} ) and ${inner()} or ${inner()} )`,
      () => `t [ ${pick("1", "one", "'x'", "one * one")} ]`,
    )();
  }
  function condition(depth) {
    const inner = () => condition(depth - 1);
    const comparison = () => `${number(depth)} ${pick("<", "<=", "==", "~=", ">")} ${number(0)}`;
    if (depth === 0) return pick(comparison, () => pick("yes", "no", "t . x", "t . y", "true"))();
    return pick(
      comparison,
      () => `${inner()} ${pick("and", "or")} ${inner()}`,
      () => `not ${pick("yes", "no", "t . y", `( ${inner()} )`)}`,
      () => `( ${inner()} )`,
    )();
  }
  function anything(depth) {
    const inner = () => anything(depth - 1);
    if (depth === 0) return pick(leaf, () => pick("nil", "'s'", "false", "{ }"))();
    return pick(
      () => number(depth),
      () => `${pick("yes", "no", "t . y")} ${pick("and", "or")} ${number(depth - 1)}`,
      () => `${number(0)} < ${number(0)} and ${number(0)} > ${number(0)}`,
      () => `{ k = ${inner()} , ( ${inner()} ) , [ ${pick("'j'", "b")} ] = ${inner()} , }`,
      () => `{ 1 , ( ${inner()} ) ${pick("", ",")} }`,
      () => `'s' .. ${leaf()} .. ${leaf()}`,
      () => `function ( ) return ${pick("1", "a")} end`,
    )();
  }

  const block = (depth, isInLoop) =>
    Array.from({ length: pick(0, 1, 1, 2, 3) }, () => statement(depth, isInLoop)).join(" ");
  function statement(depth, isInLoop) {
    const name = `v${names++}`;
    const body = () => block(depth - 1, true);
    const arm = () => block(depth - 1, isInLoop) + (isInLoop ? pick("", "", " break") : "");
    const simple = [
      () => `local ${name} = ${anything(2)} ;`,
      () => `local ${name} ${pick("", `, w${name}`, `, w${name} = ${number(1)}`)} ;`,
      () => `local ${name} = 1 local function g${name} ( ) return ${name} end`,
      () => `${pick("a", "up", "G", "t . z", "upt . z", "t [ 2 ]")} = ${number(2)} ;`,
      () => `a , t . z = ${number(1)} , ${anything(1)} ;`,
      () => `${tight("f ~(")} ${anything(2)} ) ;`,
      () => `function ${pick("t . m", "t : m", "H")} ( ) end`,
    ];
    if (depth === 0) return pick(...simple)();
    return pick(
      ...simple,
      () => `if ${condition(2)} then ${arm()} end`,
      () =>
        `if ${condition(1)} then ${arm()} elseif ${condition(1)} then ${arm()} else ${arm()} end`,
      () => `if ${condition(1)} then ${arm()} else return ${pick("", "a", "a , 1", "t . x")} end`,
      () => `local ${name} = 0 while ${name} < 2 do ${name} = ${name} + 1 ${body()} end`,
      () => `local ${name} = 0 repeat ${name} = ${name} + 1 ${body()} until ${name} > 1`,
      () => `for i = 1 , ${pick("2", "0", "one + 1", "3 , 2")} do ${body()} end`,
      () => `for k , v in ${tight(`${pick("ipairs", "pairs")} ~(`)} list ) do ${body()} end`,
      () => `do ${block(depth - 1, isInLoop)} end`,
      () =>
        isModern
          ? `do if ${condition(1)} then goto ${name} end ${block(depth - 1, isInLoop)} :: ${name} :: end`
          : "a = 1 ;",
    )();
  }

  // A `~` marks a place where Lua 5.1 allows no line break.
  const tokens = `local a , b , one , yes , no = 3 , 4 , 1 , true ; ${block(2)} ${statement(3)}`;
  const text = tokens.replace(/ +(~(?!=))?/g, (_, isTight) =>
    isTight ? "" : pick(" ", " ", "\n"),
  );
  return `local up, upt = 5, { x = 6 } return function(t, f, list)\n${text.replaceAll("~(", "(")}\nend`;
}

/** Prints a line for each program: its line events, and then its `activelines`. */
export const tracing = (programs) => `
  local t = { 7, x = 8, get = function(_, value) return value end }
  local function f(value) return value end
  for _, source in ipairs { ${programs.map((source) => `[==[${source}]==]`).join(",\n")} } do
    local program = assert((loadstring or load)(source, "=program"))()
    local events, active = {}, {}
    G = 9
    debug.sethook(function(_, line)
      if debug.getinfo(2, "S").source == "=program" then events[#events + 1] = line end
    end, "l")
    program(t, f, { 1, 2 })
    debug.sethook()
    for line in pairs(debug.getinfo(program, "L").activelines) do active[#active + 1] = line end
    table.sort(active)
    print(table.concat(events, " ") .. " | " .. table.concat(active, " "))
  end`;
