using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;

namespace Keyway.CompilerServices;

/// <summary>
/// Implemented by the generated content of each action that has several parameters. The JSON generator cannot see such
/// a type, so the type describes itself.
/// </summary>
/// <typeparam name="TSelf">The content.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IGeneratedContent<[DynamicallyAccessedMembers(GeneratedContent.KeptMembers)] TSelf>
    where TSelf : struct, IGeneratedContent<TSelf>
{
    /// <summary>Says how to make the content and how to read its properties.</summary>
    static abstract ContentDescription<TSelf> Describe();
}
