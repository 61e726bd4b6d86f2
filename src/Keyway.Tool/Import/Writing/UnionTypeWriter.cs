namespace Keyway.Tool.Import;

/// <summary>
/// Writes a <see cref="UnionType"/> as a record that derives from Union. It has a constructor and an implicit
/// conversion for each case, a constructor for an unknown case, and methods Match that take a function for each case.
/// </summary>
internal static class UnionTypeWriter
{
    // The document may have a type of this name too.
    private const string UnknownType = "global::Keyway.UnknownCase";

    public static void Write(CSharpFile file, UnionType union, MemberNamer memberNamer)
    {
        string name = union.Name;
        NameScope members = memberNamer.OpenScope(union, alsoReserved: "Value");
        List<WrittenCase> cases = CasesOf(union, members, file.Usings);
        string unknown = CSharpNames.ParameterName(members.Claim(UnknownType, "Unknown"));

        file.Usings.Add(Namespaces.JsonSerialization, Namespaces.Keyway);
        file.Line($"[JsonConverter(typeof(UnionJsonConverter<{name}>))]");
        if (union.IsAnyOf)
        {
            file.Line("[AnyOf]");
        }

        file.OpenBlock($"public sealed record {name} : Union");
        foreach (WrittenCase each in cases)
        {
            WriteConstructor(file, name, each);
            file.Gap();
        }

        file.Summary("Holds a value of a reply that is none of the cases.");
        file.Line($"public {name}({UnknownType} value) : base(value) {{ }}");
        file.Gap();
        if (union.IsAnyOf)
        {
            WriteCaseProperties(file, cases, members);
        }

        foreach (WrittenCase each in cases)
        {
            file.Line($"public static implicit operator {name}({each.Type} value) => new(value);");
            file.Gap();
        }

        WriteMatch(file, name, cases, unknown);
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
            cases.Add(new WrittenCase(usings.Spell(new TypeUse(type)), options.Key, word, Join([.. options])));
        }

        return cases;
    }

    /// <summary>Gives one option that allows all that any of these options of one type allows.</summary>
    private static UnionOption Join(UnionOption[] options)
    {
        List<TagCheck> checks = [];
        foreach (var alike in options.SelectMany(option => option.Checks).GroupBy(check => check.Property))
        {
            if (alike.Count() >= options.Length)
            {
                checks.Add(alike.First() with { Values = [.. alike.SelectMany(check => check.Values).Distinct()] });
            }
        }

        bool isClosed = options.All(option => option.IsClosed);
        return options[0] with { Tag = JoinTags(options), Checks = [.. checks], IsClosed = isClosed };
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
        if (unionCase.Option.Tag is { } tag)
        {
            string arguments = string.Join(", ", tag.Values.Prepend(tag.Property).Select(CSharpText.Literal));
            file.Line($"[Discriminator({arguments})]");
        }

        foreach (TagCheck check in unionCase.Option.Checks)
        {
            string values = string.Join(", ", check.Values.Select(PresetText.Literal));
            string preset = check.IsPreset ? ", IsPreset = true" : "";
            file.Line($"[UnionTag({CSharpText.Literal(check.Property)}, {values}{preset})]");
        }

        if (unionCase.Option.IsClosed)
        {
            file.Line("[ClosedCase]");
        }

        file.Line($"public {unionName}({unionCase.Type} value) : base(value) {{ }}");
    }

    private static void WriteCaseProperties(CSharpFile file, List<WrittenCase> cases, NameScope members)
    {
        foreach (WrittenCase each in cases.Where(each => each.Option.Type is RecordType or MapType))
        {
            string property = members.Claim($"as {each.RuntimeType}", "As" + each.Word);
            file.Summary("This case, if the value has it. A value can have several cases at once.");
            file.Line($"public {each.Type}? {property} => this.GetCase<{each.Type}>();");
            file.Gap();
        }
    }

    private static void WriteMatch(CSharpFile file, string unionName, List<WrittenCase> cases, string unknown)
    {
        file.Usings.Add(Namespaces.System);
        string parameters = string.Join(", ", cases.Select(each => $"Func<{each.Type}, TResult> {each.Function}"));
        string functions = string.Join(", ", cases.Select(each => each.Function));
        string complaint = CSharpText.Literal(
            $"This {unionName} is none of the known cases. Pass Match a function for an unknown case."
        );
        file.Summary("Calls the function for the case that this is. It throws for an unknown case.");
        file.Line($"public TResult Match<TResult>({parameters}) =>");
        file.Line(
            $"    this.Match({functions}, static _ => throw new global::System.InvalidOperationException({complaint}));"
        );
        file.Gap();

        file.Summary("Calls the function for the case that this is, or the last function for an unknown case.");
        file.OpenBlock(
            $"public TResult Match<TResult>({parameters}, Func<{UnknownType}, TResult> {unknown}) => Value switch"
        );
        foreach (WrittenCase each in cases)
        {
            file.Line($"{each.RuntimeType} value => {each.Function}(value),");
        }

        // The last arm takes all that is left, so that the compiler sees the switch as complete.
        file.Line($"var value => {unknown}(({UnknownType})value),");
        file.CloseBlock(afterBrace: ";");
    }

    /// <summary>One case of a union, in C#.</summary>
    /// <param name="Type">The case's type, as a parameter spells it.</param>
    /// <param name="RuntimeType">The case's type, as a pattern spells it.</param>
    /// <param name="Word">What the case is called within the union.</param>
    /// <param name="Option">What tells the case from the others.</param>
    private sealed record WrittenCase(string Type, string RuntimeType, string Word, UnionOption Option)
    {
        /// <summary>The name of the case's parameter in Match.</summary>
        public string Function => CSharpNames.ParameterName(Word);
    }
}
