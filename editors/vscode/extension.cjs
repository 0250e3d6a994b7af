const vscode = require("vscode");

/** Tells VS Code how to start the debug adapter. */
exports.activate = (context) => {
  const factory = {
    createDebugAdapterDescriptor({ workspaceFolder }) {
      const [program, ...args] = vscode.workspace
        .getConfiguration("moonwalk", workspaceFolder)
        .get("command");
      // On Windows, npm installs the command as a batch file, which only `cmd` can run.
      const words = process.platform === "win32" ? ["cmd", "/c", program] : [program];
      const options = { cwd: workspaceFolder?.uri.fsPath };
      return new vscode.DebugAdapterExecutable(
        words[0],
        [...words.slice(1), ...args, "--dap"],
        options,
      );
    },
  };
  context.subscriptions.push(
    vscode.debug.registerDebugAdapterDescriptorFactory("moonwalk", factory),
  );
};
