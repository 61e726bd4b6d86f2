namespace Keyway.Tool.Import;

/// <summary>
/// Writes a <see cref="UnionType"/> as a record that derives from Union. It has a constructor and an implicit
/// conversion for each case, and a method Match that takes a function for each case.
/// </summary>
internal static class UnionTypeWriter
{
    public static void Write(CSharpFile file, UnionType union, MemberNamer memberNamer)
    {
        string name = union.Name;
        List<WrittenCase> cases = CasesOf(union, memberNamer.OpenScope(union, alsoReserved: "Value"), file.Usings);

        file.Usings.Add(Namespaces.JsonSerialization, Namespaces.Keyway);
        file.Line($"[JsonConverter(typeof(UnionJsonConverter<{name}>))]");
        file.OpenBlock($"public sealed record {name} : Union");
        foreach (WrittenCase each in cases)
        {
            WriteConstructor(file, name, each);
            file.Gap();
        }

        foreach (WrittenCase each in cases)
        {
            file.Line($"public static implicit operator {name}({each.Type} value) => new(value);");
            file.Gap();
        }

        WriteMatch(file, cases);
        file.CloseBlock();
    }

    /// <summary>
    /// Makes the cases from the union's options. Options that have the same type at run time become one case, with the
    /// tags of them all. A tag is the JSON property and the values that pick an option, as in <c>"type": "card"</c>.
    /// </summary>
    private static List<WrittenCase> CasesOf(UnionType union, NameScope parameters, UsingList usings)
    {
        List<WrittenCase> cases = [];
        foreach (var options in union.Options.GroupBy(option => new TypeUse(option.Type).RuntimeSpelling))
        {
            CSharpType type = options.First().Type;

            // Each case gets a distinct name for its parameter in Match. The lock file remembers that name by the type.
            string word = parameters.Claim(options.Key, WordFor(type, union));
            string function = CSharpNames.ParameterName(word);
            cases.Add(new WrittenCase(usings.Spell(new TypeUse(type)), options.Key, function, JoinTags([.. options])));
        }

        return cases;
    }

    /// <summary>Gives no tag unless all options have a tag in the same property.</summary>
    private static UnionTag? JoinTags(UnionOption[] options)
    {
        string? property = options[0].Tag?.Property;
        if (property is null || options.Any(option => option.Tag?.Property != property))
        {
            return null;
        }

        return new UnionTag(property, [.. options.SelectMany(option => option.Tag!.Values).Distinct()]);
    }

    /// <summary>The word for a case, without the union's own name: in Payment, PaymentCard is just Card.</summary>
    private static string WordFor(CSharpType type, UnionType union)
    {
        if (!type.Word.StartsWith(union.Name, StringComparison.Ordinal))
        {
            return type.Word;
        }

        string rest = type.Word[union.Name.Length..];
        bool isWord = rest.Length > 0 && char.IsAsciiLetterUpper(rest[0]);
        bool saysNothing = rest is "Value" or "Object";
        return isWord && !saysNothing ? rest : type.Word;
    }

    private static void WriteConstructor(CSharpFile file, string unionName, WrittenCase unionCase)
    {
        if (unionCase.Tag is { } tag)
        {
            string arguments = string.Join(", ", tag.Values.Prepend(tag.Property).Select(CSharpText.Literal));
            file.Line($"[Discriminator({arguments})]");
        }

        file.Line($"public {unionName}({unionCase.Type} value) : base(value) {{ }}");
    }

    private static void WriteMatch(CSharpFile file, List<WrittenCase> cases)
    {
        file.Usings.Add(Namespaces.System);
        string parameters = string.Join(", ", cases.Select(each => $"Func<{each.Type}, TResult> {each.Function}"));
        file.Summary("Calls the function for the case that this is.");
        file.OpenBlock($"public TResult Match<TResult>({parameters}) => Value switch");
        foreach (WrittenCase each in cases.SkipLast(1))
        {
            file.Line($"{each.RuntimeType} value => {each.Function}(value),");
        }

        // The last arm takes all that is left, so that the compiler sees the switch as complete.
        WrittenCase last = cases[^1];
        file.Line($"var value => {last.Function}(({last.Type})value),");
        file.CloseBlock(afterBrace: ";");
    }

    /// <summary>One case of a union, in C#.</summary>
    /// <param name="Type">The case's type, as a parameter spells it.</param>
    /// <param name="RuntimeType">The case's type, as a pattern spells it.</param>
    /// <param name="Function">The name of the case's parameter in Match.</param>
    /// <param name="Tag">How a discriminator names the case, if one does.</param>
    private sealed record WrittenCase(string Type, string RuntimeType, string Function, UnionTag? Tag);
}
