using System.CommandLine;
using System.CommandLine.Help;
using System.Text;
using Keyway.Tool;
using Keyway.Tool.Queue;

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

// A RootCommand would take its name from the assembly, which is not what users type.
var keyway = new Command("keyway", "Works with Keyway schemas.")
{
    new HelpOption(),
    new VersionOption(),
    ExportCommand.Create(),
    ImportCommand.Create(),
    QueueCommand.Create(),
};
if (args is [QueueCommand.Name, ..])
{
    return await DiscreetParser.RunAsync(keyway, args);
}

return await keyway.Parse(args).InvokeAsync();
