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
    /// Where the following action's content comes from: a member of the result, such as <c>Customer.Id</c>, or a method
    /// that makes the content. It is <see langword="null"/> if the link names neither.
    /// </summary>
    public string? From { get; }

    /// <inheritdoc/>
    public override string ToString() => $"{Name} -> {Target.Name}";
}
