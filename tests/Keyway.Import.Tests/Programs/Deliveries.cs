using System;
using System.IO;
using System.Linq;
using System.Reflection;
using System.Threading.Tasks;
using GitHubApi;
using Keyway;

// A handler for each of the path interfaces, which notes the payload that it gets.
var handlers = Activator.CreateInstance<GitHubWebhooksHandlers>();
foreach (PropertyInfo path in handlers.GetType().GetProperties())
{
    path.SetValue(handlers, DispatchProxy.Create(path.PropertyType, typeof(Handler)));
}

Dispatcher<GitHubWebhooks> dispatcher = handlers.ToDispatcher();
var serializer = new MessageSerializer<GitHubWebhooks>(MessageFormat.GitHub, new() { Lenient = true });
string[] deliveries = File.ReadAllLines(args[0]);
foreach (ReadOutcome<GitHubWebhooks> outcome in deliveries.Select(delivery => serializer.Read(delivery)))
{
    if (outcome.Message is { } message)
    {
        await dispatcher.SendAsync(message);
    }
    else
    {
        Console.WriteLine(outcome.Unknown?.Message ?? outcome.Invalid?.Message);
    }
}

Console.WriteLine($"{Handler.Count} of {deliveries.Length} handled");

#pragma warning disable CA1852 // The proxy derives from it.
internal class Handler : DispatchProxy
{
    public static int Count { get; private set; }

    protected override object Invoke(MethodInfo? targetMethod, object?[]? args)
    {
        Count += args![0]!.GetType().Namespace == "GitHubApi" ? 1 : 0;
        return Task.CompletedTask;
    }
}
