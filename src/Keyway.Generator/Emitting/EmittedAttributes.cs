using Keyway.Generator.Model;

namespace Keyway.Generator.Emitting;

/// <summary>The source of the attributes that generated types and members carry.</summary>
internal static class EmittedAttributes
{
    /// <summary>Keeps a type out of an editor's completion lists.</summary>
    public const string HiddenFromEditor =
        "[global::System.ComponentModel.EditorBrowsable(global::System.ComponentModel.EditorBrowsableState.Never)]";

    /// <summary>Keeps the frames between a caller and a handler out of the debugger and of stack traces.</summary>
    public const string HiddenFromDebugger =
        "[global::System.Diagnostics.DebuggerNonUserCode, global::System.Diagnostics.StackTraceHidden]";

    /// <summary>
    /// An [Obsolete] attribute for a generated member that mentions an obsolete action. If the action is marked
    /// <c>[Obsolete("...", error: true)]</c>, C# allows its use only inside a member that is obsolete too.
    /// </summary>
    public const string MayUseObsolete = "[global::System.Obsolete(\"Only the runtime calls this.\")]";

    public const string MessageJsonConverter =
        "[global::System.Text.Json.Serialization.JsonConverter(typeof(global::Keyway.MessageJsonConverter))]";

    /// <summary>Tells other tools that a type was generated, and by which version of Keyway.</summary>
    public static readonly string GeneratedCode =
        $"[global::System.CodeDom.Compiler.GeneratedCode(\"Keyway\", \"{MajorAndMinorVersion()}\")]";

    /// <summary>Tells the analyzers which action a key, a link or a message type stands for.</summary>
    public static string ActionName(ResolvedAction action)
    {
        string defaultMark = action.Model.DefaultContent is null ? "" : ", HasDefaultContent = true";
        return $"[global::Keyway.CompilerServices.ActionName({Identifiers.Literal(action.Name)}{defaultMark})]";
    }

    /// <summary>Repeats the action's [Obsolete] attribute, if it has one.</summary>
    public static void RepeatObsolete(this SourceWriter writer, ResolvedAction action)
    {
        if (action.Model.ObsoleteAttribute is { } attribute)
        {
            writer.Line(attribute);
        }
    }

    private static string MajorAndMinorVersion() =>
        typeof(EmittedAttributes).Assembly.GetName().Version.ToString(fieldCount: 2);
}
