/** The initial `package.path` and `package.cpath`. */
import path from "node:path";
import { fromText } from "../runtime/strings.js";
import { setting, type SystemProfile } from "./dialects.js";
import { IS_WINDOWS } from "./system/windows.js";

/** Debian's names for the architectures that Node names differently. */
const DEBIAN_MACHINES: Record<string, string | undefined> = {
  x64: "x86_64",
  arm64: "aarch64",
  ia32: "i386",
  ppc64: "powerpc64le",
};

const LUA_FILES = ["?.lua", "?/init.lua"];

/** The path templates for installed modules, and the file name template of a C module. */
interface Layout {
  luaModules: string[];
  cModules: string[];
  cFile: string;
}

const under = (folders: string[], templates: string[]) =>
  folders.flatMap((folder) => templates.map((template) => `${folder}/${template}`));

function debianLayout({ version }: SystemProfile): Layout {
  const versioned = (...roots: string[]) => under(roots, [`lua/${version}`]);
  const system = `/usr/lib/${DEBIAN_MACHINES[process.arch] ?? process.arch}-linux-gnu`;
  return {
    luaModules: under(versioned("/usr/local/share", "/usr/local/lib", "/usr/share"), LUA_FILES),
    cModules: under(versioned("/usr/local/lib", system, "/usr/lib"), ["?.so"]),
    cFile: "?.so",
  };
}

/** `!` stands for the folder of the running program. */
function windowsLayout({ version, hasOldPaths }: SystemProfile): Layout {
  const versioned = (name: string) => (hasOldPaths ? [] : [`!/../${name}/lua/${version}`]);
  return {
    luaModules: under(["!/lua", "!", ...versioned("share")], LUA_FILES),
    cModules: [...under(["!", ...versioned("lib")], ["?.dll"]), "!/loadall.dll"],
    cFile: "?.dll",
  };
}

function defaultTemplates(profile: SystemProfile): [lua: string[], c: string[]] {
  const { luaModules, cModules, cFile } = (IS_WINDOWS ? windowsLayout : debianLayout)(profile);
  if (profile.hasOldPaths)
    return [
      ["./?.lua", ...luaModules],
      [`./${cFile}`, ...cModules],
    ];
  const here = under(["."], [...LUA_FILES, ...profile.extraTemplates]);
  return [
    [...luaModules, ...here],
    [...cModules, `./${cFile}`],
  ];
}

function withProgramFolder(templates: string): string {
  if (!IS_WINDOWS) return templates;
  return templates.split("!").join(fromText(path.dirname(process.execPath)));
}

export function searchPaths(
  profile: SystemProfile,
  ignoresEnvironment: boolean,
): { path: string; cpath: string } {
  const chosen = (variable: string, templates: string[]) => {
    const fallback = templates.join(";").replaceAll("/", path.sep);
    const given = ignoresEnvironment ? undefined : setting(profile, variable)?.[1];
    return withProgramFolder(
      given?.replace(";;", `;${fallback};`).replace(/^;|;$/g, "") ?? fallback,
    );
  };
  const [lua, c] = defaultTemplates(profile);
  return { path: chosen("LUA_PATH", lua), cpath: chosen("LUA_CPATH", c) };
}
