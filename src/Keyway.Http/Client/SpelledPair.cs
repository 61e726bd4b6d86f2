namespace Keyway.Http;

/// <summary>
/// One entry of a query, a cookie header or a form, as <see cref="ValueSpeller"/> makes it. The name and the text are
/// already escaped, if their place needs that.
/// </summary>
internal readonly record struct SpelledPair(string Name, string Text)
{
    /// <summary>The pair as it stands in a request: <c>name=text</c>.</summary>
    public override string ToString() => $"{Name}={Text}";
}
