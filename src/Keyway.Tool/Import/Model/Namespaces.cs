namespace Keyway.Tool.Import;

/// <summary>The namespaces that the code of an import can need.</summary>
internal static class Namespaces
{
    public const string System = "System";
    public const string Collections = "System.Collections.Generic";
    public const string DataAnnotations = "System.ComponentModel.DataAnnotations";
    public const string Linq = "System.Linq";
    public const string ServerSentEvents = "System.Net.ServerSentEvents";
    public const string Json = "System.Text.Json";
    public const string JsonSerialization = "System.Text.Json.Serialization";
    public const string Threading = "System.Threading";
    public const string Tasks = "System.Threading.Tasks";
    public const string Keyway = "Keyway";
    public const string Constraints = "Keyway.Constraints";

    /// <summary>All of them, in the order of a file's <c>using</c> lines.</summary>
    public static readonly string[] InOrder =
    [
        System,
        Collections,
        DataAnnotations,
        Linq,
        ServerSentEvents,
        Json,
        JsonSerialization,
        Threading,
        Tasks,
        Keyway,
        Constraints,
    ];
}
