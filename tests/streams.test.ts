import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import { BIN, folderWith, moonwalk, shell, signalled } from "./helpers.js";

const onLinux = test.runIf(process.platform === "linux");
const run = (source, options) => moonwalk(["-e", source], options).stdout;

describe("flushing", () => {
  test("what was printed survives a kill", async () => {
    const ending = await signalled(["-e", "print('ready') while true do end"], "SIGKILL");
    expect(ending).toMatchObject({ stdout: "ready\n", signal: "SIGKILL" });
  });

  test.each(["", "os.exit(0)", "os.exit(0, true)", "error()"])("files are flushed at %j", (end) => {
    const cwd = folderWith({});
    expect(run(`io.open("o", "w"):write("x") io.write("y") ${end}`, { cwd })).toBe("y");
    expect(fs.readFileSync(`${cwd}/o`, "utf8")).toBe("x");
  });

  test("a line-buffered file keeps an unfinished line", () => {
    const source = `local file = io.open("o", "w") file:setvbuf("line") file:write("a\\nb")
      io.write(io.open("o"):read("a"))`;
    expect(run(source, { cwd: folderWith({}) })).toBe("a\n");
  });

  test("flush gives true", () => {
    expect(run("print(io.flush(), io.stdout:flush())")).toBe("true\ttrue\n");
  });

  onLinux("a full disk is an error for write and for the commands, but not for print", () => {
    const source = "print(1) io.write(1) io.stderr:write(select(2, io.flush()))";
    expect(shell(`moonwalk -e '${source}' >/dev/full`)).toMatchObject({
      status: 0,
      stderr: "No space left on device28",
    });
    expect(shell("echo 'x = 1' | moonwalk ast - >/dev/full").status).toBe(1);
  });
});

describe("SIGINT", () => {
  const PRELUDE = `local file = io.open("o", "w") file:write("kept")
    local guard <close> = setmetatable({}, { __close = function(_, e) print("closed", e) end })
    setmetatable({}, { __gc = function() print("finalized") end })`;

  test.each([
    "print('ready') while true do end",
    "print('ready') ::top:: goto top",
    "print('ready') string.find(('a'):rep(99), ('a*'):rep(9) .. 'b')",
    "print('ready') io.read()",
    "print('ready') for line in io.lines() do end",
    "print('ready') task.wait(1000)",
    "print('ready') coroutine.wrap(function() while true do end end)()",
    "print('ready') while true do coroutine.resume(coroutine.create(function() repeat until false end)) end",
    "task.defer(function() print('ready') while true do end end) task.wait(1000)",
  ])("closes, flushes and fails in %s", async (source) => {
    const cwd = folderWith({});
    const ending = await signalled(["-e", `${PRELUDE} ${source}`], "SIGINT", { cwd });
    expect(ending).toMatchObject({
      status: 1,
      stdout: "ready\nclosed\tinterrupted!\nfinalized\n",
      stderr: expect.stringMatching(/^moonwalk: interrupted!\n[^]*stack traceback:/),
    });
    expect(fs.readFileSync(`${cwd}/o`, "utf8")).toBe("kept");
  });

  // The signal comes once the script is waiting. With `$$` it reaches the command too, as Ctrl-C does.
  test.each([
    "for line in io.popen('sleep 0.3; kill -INT $PPID $$'):lines() do end",
    "io.popen('read go; kill -INT $PPID $$', 'w'):write('\\n'):close()",
    "io.popen('sleep 0.3; kill -INT $PPID; exec cat'):read()",
    "io.popen('sleep 0.3; kill -INT $PPID; exec cat'):close()",
  ])("stops the script in %s", async (source) => {
    const code = `${PRELUDE} ${source} print('went on')`;
    const child = spawn(process.execPath, [BIN, "-e", code], { cwd: folderWith({}) });
    onTestFinished(() => void child.stdin.destroy());
    let stdout = "";
    child.stdout.on("data", (text) => {
      stdout += text;
      // Until the script has been stopped, `cat` keeps it waiting.
      child.stdin.destroy();
    });
    const [status] = await once(child, "close");
    expect({ stdout, status }).toEqual({ stdout: "closed\tinterrupted!\nfinalized\n", status: 1 });
  });

  test("is not lost when the script ends before it is heard", () => {
    // The write lasts until the reader has sent the signal.
    const reader = "head -c 1 >/dev/null; kill -INT $PPID; cat >/dev/null";
    const source = `pipe = io.popen("${reader}", "w"):write(("x"):rep(1 << 21))`;
    expect(moonwalk(["-e", source])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("interrupted!"),
    });
  });

  test("can be caught once, and then ends the process", async () => {
    const source =
      "while true do print(pcall(function() print('ready') while true do end end)) end";
    expect(await signalled(["-e", source], "SIGINT")).toMatchObject({
      signal: "SIGINT",
      stdout: "ready\nfalse\tinterrupted!\nready\n",
    });
  });

  test("is left to the command that os.execute runs", () => {
    expect(run("os.execute('kill -INT $PPID') for _ = 1, 1e7 do end print('on')")).toBe("on\n");
  });

  test("ends a wait for a named pipe", async () => {
    const cwd = folderWith({});
    shell("mkfifo pipe", { cwd });
    const source = `io.open("o", "w"):write("kept")
      local pipe = io.open("pipe", "r+") print("ready") pipe:read()`;
    expect((await signalled(["-e", source], "SIGINT", { cwd })).signal).toBe("SIGINT");
  });
});

describe("a broken pipe", () => {
  // The reader has gone by the time that the second shell opens the pipe for writing.
  const broken = (command) =>
    shell(`mkfifo pipe; : <pipe & exec 3>pipe; wait; ${command} >&3; echo $?`, {
      cwd: folderWith({ "bad.lua": "x = = 1" }),
    });

  test.each([
    "moonwalk check bad.lua",
    "moonwalk test bad.lua",
    "moonwalk -e 'while true do pcall(print, 1) end'",
    "moonwalk -e 'io.write(1)'",
    "moonwalk -e 'io.write(1) os.exit(0)'",
    "moonwalk -e 'print(1) error()'",
    `moonwalk -e 'local p = io.popen("true", "w") while true do p:write("x") end'`,
  ])("ends %s quietly, as SIGPIPE does", (command) => {
    expect(broken(command)).toMatchObject({ stdout: "141\n", stderr: "" });
  });
});

describe("io.popen", () => {
  test("reads from a command that is still running", () => {
    expect(run(`local p = io.popen("exec yes") print(p:read()) print(p:close())`)).toBe(
      "y\nnil\tsignal\t13\n",
    );
  });

  test("writes to a command that is still running", () => {
    const source = `os.execute("mkfifo answers")
      local p = io.popen("while read n; do echo $((n * 2)); done >answers", "w")
      local answers = io.open("answers")
      for n = 1, 2 do p:write(n, "\\n"):flush() print(answers:read()) end
      print(p:close())`;
    expect(run(source, { cwd: folderWith({}) })).toBe("2\n4\ntrue\texit\t0\n");
  });

  test("delivers what was written before os.exit", () => {
    expect(run(`p = io.popen("cat", "w") p:write("x") os.exit(0)`)).toBe("x");
  });

  test("is a real pipe, which a command may open again by name", () => {
    const source = `io.write(io.popen("echo aaaaaa; echo b >/dev/stdout; echo c"):read("a"))
      io.popen("sleep 0.1; cat /dev/stdin", "w"):write("d"):close()
      print(io.popen("echo"):seek())`;
    expect(run(source)).toBe("aaaaaa\nb\nc\ndnil\tIllegal seek\t29\n");
  });

  test("tells an exit status from a signal", () => {
    const source = `print(io.popen("exit 129"):close()) print(io.popen("kill -HUP $$"):close())`;
    expect(run(source)).toBe("nil\texit\t129\nnil\tsignal\t1\n");
  });

  test("calls its shell sh, as os.execute does", () => {
    expect(run(`os.execute("echo $0") print(io.popen("echo $0 # \\xff"):read())`)).toBe("sh\nsh\n");
  });

  onLinux("works in a folder that has been deleted, and stays there", () => {
    const source = `print(io.popen("echo a; ls", "r"):read("a"), (io.open("tmp")))`;
    const line = `mkdir d; cd d; rmdir ../d; moonwalk -e '${source}'`;
    expect(shell(line, { cwd: folderWith({}) }).stdout).toBe("a\n\tnil\n");
  });

  test("carries much data, with several pipes open", () => {
    const source = `local a, b = io.popen("wc -c", "w"), io.popen("yes | head -c 3000000")
      for piece in b:lines(1000) do a:write(piece) end a:close() b:close()`;
    expect(run(source).trim()).toBe("3000000");
  });

  test("works in a synchronous call of the library", async () => {
    const { Lua } = await import("moonwalk-lua/node");
    expect(
      new Lua().evalAll(`local p = io.popen("echo a; exit 3") return p:read(), p:close()`),
    ).toEqual(["a", undefined, "exit", 3]);
  });
});

describe("redirected standard streams", () => {
  const inFolder = (line) => shell(line, { cwd: folderWith({ f: "a\nb\nc\n" }) }).stdout;

  test("can seek", () => {
    const source = `print(io.stdin:seek("end"), io.stdin:seek("set", 2), io.read(), io.stdin:seek())`;
    expect(inFolder(`moonwalk -e '${source}' <f`)).toBe("6\t2\tb\t4\n");
    const patch = `io.write("abc") io.stdout:seek("set", 1) io.write("XYZ", io.stdout:seek())`;
    expect(inFolder(`{ moonwalk -e '${patch}'; echo d; } >o; cat o`)).toBe("aXYZ1d\n");
    expect(inFolder(`echo | moonwalk -e 'print(io.stdin:seek())'`)).toBe("nil\tIllegal seek\t29\n");
  });

  test("start where the process before left off", () => {
    expect(inFolder(`{ read x; moonwalk -e 'print(io.stdin:seek(), io.read())'; } <f`)).toBe(
      "2\tb\n",
    );
  });

  onLinux("leave the rest to the next process", () => {
    expect(inFolder(`{ moonwalk -e 'io.read()'; cat; } <f`)).toBe("b\nc\n");
    expect(inFolder(`{ moonwalk -e 'io.read() os.execute("cat")'; cat; } <f`)).toBe("b\nc\n");
  });

  test.each(['os.execute("cat >/dev/null")', 'io.popen("cat"):read("a")'])(
    "keep what was read ahead from %s",
    (command) => {
      expect(
        inFolder(`moonwalk -e 'for line in io.lines() do print(line) ${command} end' <f`),
      ).toBe("a\nb\nc\n");
    },
  );

  onLinux("share their position with commands", () => {
    const inTurns = `io.stdin:setvbuf("no") io.read() os.execute("read x") print(io.read())`;
    expect(inFolder(`moonwalk -e '${inTurns}' <f`)).toBe("c\n");
    const rewound = `io.read() os.execute("true") io.stdin:seek("set") os.execute("read x; echo $x")`;
    expect(inFolder(`{ moonwalk -e '${rewound}'; cat; } <f`)).toBe("a\nb\nc\n");
  });

  onLinux("append whatever the position", () => {
    const source = `io.write("d"):seek("set") io.write("e"):flush() io.write(io.stdout:seek())`;
    expect(inFolder(`moonwalk -e '${source}' >>f; cat f`)).toBe("a\nb\nc\nde8");
  });

  test("leave the rest of a pipe when unbuffered", () => {
    expect(inFolder(`cat f | { moonwalk -e 'io.stdin:setvbuf("no") io.read()'; cat; }`)).toBe(
      "b\nc\n",
    );
  });

  test("give numbers and lines that arrive in pieces", () => {
    const pieces = "printf ' 12'; sleep 0.3; printf '.5e1 a'; sleep 0.1; printf 'b\\nc'";
    expect(inFolder(`{ ${pieces}; } | moonwalk -e 'print(io.read("n", "l", "a", "l"))'`)).toBe(
      "125.0\t ab\tc\tnil\n",
    );
  });

  test("share their buffer with dofile", () => {
    expect(moonwalk(["-e", "io.read() dofile()"], { input: "a\nprint(1)" }).stdout).toBe("1\n");
  });
});

test("a line that is kept does not keep the buffer that it came from", () => {
  const cwd = folderWith({ f: `${"x".repeat(99)}\n`.repeat(1_000_000) });
  const source = `local kept, n = {}, 0
    for line in io.lines("f") do n = n + 1 if n % 500 == 0 then kept[#kept + 1] = line end end
    print(#kept)`;
  const line = `"${process.execPath}" --max-old-space-size=40 "${BIN}" -e '${source}'`;
  expect(shell(line, { cwd }).stdout).toBe("2000\n");
});

describe("bytes that are not UTF-8", () => {
  const withName = (line) =>
    shell(`name=$(printf 'caf\\351'); ${line}`, { cwd: folderWith({}) }).stdout;

  test("pass through the standard streams and commands", () => {
    expect(withName(`echo "$name" | moonwalk -e 'print(io.read())'`)).toBe("caf\xe9\n");
    const source = String.raw`os.execute("echo \"\xe9%\\$\"") print(io.popen("echo \xff"):read())`;
    expect(withName(`moonwalk -e '${source}'`)).toBe("\xe9%$\n\xff\n");
  });

  onLinux("are kept in arguments and the environment", () => {
    const script = `echo 'print(arg[0], ..., io.open(arg[1]):read(5))' >"$name"`;
    expect(withName(`${script}; moonwalk "$name" "$name"`)).toBe("caf\xe9\tcaf\xe9\tprint\n");
    expect(withName(`moonwalk -e "print('$name')"`)).toBe("caf\xe9\n");
    expect(withName(`V=$name moonwalk -e 'print(os.getenv("V")) os.execute("echo $V")'`)).toBe(
      "caf\xe9\ncaf\xe9\n",
    );
    expect(withName(`LUA_PATH=$name moonwalk -e 'print(package.path)'`)).toBe("caf\xe9\n");
    const command = `"${process.execPath}" "${BIN}" -e "print(os.getenv('$name'))"`;
    expect(withName(`env "$name=1" ${command}`)).toBe("1\n");
  });
});
