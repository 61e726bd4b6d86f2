namespace Keyway;

/// <summary>An action that the schema names as following another.</summary>
public sealed class Link
{
    internal Link(string name, ActionInfo target, string? from)
    {
        Name = name;
        Target = target;
        From = from;
    }

    /// <summary>The name of the link's property on the key; <c>Next</c> by default.</summary>
    public string Name { get; }

    /// <summary>The action that follows.</summary>
    public ActionInfo Target { get; }

    /// <summary>
    /// The member of the result that is the following action's content, or the method that makes it, if the link names
    /// one.
    /// </summary>
    public string? From { get; }

    /// <inheritdoc/>
    public override string ToString() => $"{Name} -> {Target.Name}";
}
