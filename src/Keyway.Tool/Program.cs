using System.CommandLine;
using System.Text;
using Keyway.Tool;

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
return await new RootCommand("Works with Keyway schemas.") { ExportCommand.Create(), ImportCommand.Create() }.Parse(args).InvokeAsync();
