namespace Keyway.Tool.Import;

/// <summary>
/// Names the declared types. A type keeps its name from the last import if it had one. Otherwise it is named as the
/// document names it, or else after its title, its shape or the place where it is used.
/// </summary>
internal sealed class TypeNamer(NameScope typeScope)
{
    private const int MostTitleLength = 39;
    private const int MostTitleWords = 4;
    private const int MostShapeNameLength = 40;
    private const string EnvelopeSuffix = "Request";

    private readonly HashSet<DeclaredType> _unnamed = [];

    /// <summary>
    /// Opens the scope of all types, interfaces included. The names of the schema's class and of the types generated
    /// beside it are reserved.
    /// </summary>
    public static NameScope OpenScope(NameRegistry names, string schemaName)
    {
        return names.OpenScope("types", IsReserved, suffixIfReserved: "Model");

        bool IsReserved(string name) =>
            ReservedNames.IsReservedForTypes(name) || ReservedNames.IsTakenBySchema(name, schemaName);
    }

    /// <summary>The name that the lock file has for this type from the last import, if any.</summary>
    public string? FormerName(DeclaredType type) => typeScope.FormerNameOf(type.LockKeys)?.Name;

    public void Name(List<DeclaredType> types)
    {
        _unnamed.UnionWith(types);

        // Where two types want one name, the type that is named first gets it. The order is:
        // 1. Types with a name from the last import. If several shared one, its first owner (rank 0) leads.
        // 2. Types that the document names, by mode, so that a response gets Pet and a request gets PetInput.
        // 3. Envelopes, the records that gather an operation's inputs or its responses.
        // 4. All others, in the order in which they are given. They all count as one mode, so the last sort skips them.
        IEnumerable<DeclaredType> inOrderOfPriority = types
            .OrderBy(type => typeScope.FormerNameOf(type.LockKeys)?.Rank ?? int.MaxValue)
            .ThenByDescending(type => type.DocumentName is not null)
            .ThenByDescending(type => type is RecordType { IsEnvelope: true })
            .ThenBy(type => type.DocumentName is null ? TransferMode.Response : type.Mode);
        foreach (DeclaredType type in inOrderOfPriority)
        {
            NameOf(type);
        }
    }

    /// <summary>
    /// Gives a type's name, and chooses it first if need be. PetStatus is named after its owner Pet, so Pet may need
    /// its name before its own turn comes.
    /// </summary>
    private string NameOf(DeclaredType type)
    {
        // Equal types are merged into one, and share its name.
        DeclaredType kept = type.Representative;
        if (_unnamed.Remove(kept))
        {
            kept.Name = typeScope.Claim([.. kept.LockKeys], Wishes(kept));
        }

        // A union that is flattened into an outer union gets no C# file, so it has no name. Its options still need a
        // name for their owner, and use the word of the first place that uses the union.
        return type.Name.Length > 0 ? type.Name : type.Hints[0].Word;
    }

    /// <summary>The preferred names for a type, the best first. The type gets the first that is free.</summary>
    private IEnumerable<string> Wishes(DeclaredType type) =>
        type.DocumentName is { } name ? WishesForNamed(CSharpNames.Pascal(name), type.Mode) : WishesForUnnamed(type);

    /// <summary>One schema can give several types, such as Pet, PetInput and PetForm.</summary>
    private static string[] WishesForNamed(string name, TransferMode mode) =>
        mode switch
        {
            TransferMode.Response => [name],
            TransferMode.Request => [name, name + "Input"],
            _ => [name, name + "Form"],
        };

    /// <summary>The wishes are made one at a time, because the last has the side effect of naming the owner.</summary>
    private IEnumerable<string> WishesForUnnamed(DeclaredType type)
    {
        if (type.Title is { } title && IsShort(title))
        {
            yield return CSharpNames.Pascal(title);
            if (type.Mode == TransferMode.Request)
            {
                yield return CSharpNames.Pascal(title) + "Input";
            }
        }

        // A type that several places share should not be named after just one of them. Its shape (OpenOrClosed), or the
        // word that most of the places use (Status), makes a better name.
        NameHint[] places = DistinctPlaces(type);
        if (places.Length > 1 && NameForShape(type) is { } shapeName)
        {
            yield return shapeName;
        }

        if (places.Length > 1 && WordOfMajority(places) is { } word)
        {
            foreach (string name in NamesForShared(word, places))
            {
                yield return name;
            }
        }

        if (WordForSiblings(places) is { } siblings)
        {
            yield return NameAfterPlace(places[0] with { Word = siblings });
        }

        string afterPlace = NameAfterPlace(places[0]);
        yield return afterPlace;

        // Documents often give an operation's body the name that its envelope would have.
        if (type is RecordType { IsEnvelope: true } && places[0].Word == EnvelopeSuffix)
        {
            yield return afterPlace[..^EnvelopeSuffix.Length] + "Parameters";
        }

        // A reusable response or parameter often has the name of a schema, as the response "account" has.
        if (places[0] is { Owner: null, Prefix: "" })
        {
            yield return afterPlace + SuffixForReusable(type.Mode);
        }
    }

    /// <summary>
    /// Names for a type that several owners have under one word. For the state of CreateIssueBody and UpdateIssueBody,
    /// they are IssueState, State and SharedState.
    /// </summary>
    private IEnumerable<string> NamesForShared(string word, NameHint[] places)
    {
        string[][] owners = [.. places.Select(place => CSharpNames.WordsOf(OwnerOf(place)))];
        IEnumerable<string> inAllOwners = owners[0]
            .Where(part =>
                part is not ("Body" or "Request" or "Response") && owners.All(owner => owner.Contains(part))
            );
        string common = string.Concat(inAllOwners);
        if (common.Length > 0 && common != word)
        {
            yield return CSharpNames.CutOutMiddle(common + word);
        }

        yield return word;
        yield return "Shared" + word;
    }

    /// <summary>
    /// The word for a type that several properties share: Address for BillingAddress and ShippingAddress, or else
    /// FromOrTo. It is null if the type has just one word, or too many.
    /// </summary>
    private static string? WordForSiblings(NameHint[] places)
    {
        string[] words = [.. places.Select(place => place.Word).Distinct()];
        if (words.Length < 2 || places.Any(place => place.Owner is not RecordType))
        {
            return null;
        }

        IEnumerable<string> inAll = CSharpNames
            .WordsOf(words[0])
            .Where(part => words.All(word => CSharpNames.WordsOf(word).Contains(part)));
        string common = string.Concat(inAll);
        if (common.Length > 0 && !CSharpNames.IsVague(common))
        {
            return common;
        }

        string listed = string.Join("Or", words);
        return listed.Length <= MostShapeNameLength ? listed : null;
    }

    private static string SuffixForReusable(TransferMode mode) =>
        mode switch
        {
            TransferMode.Response => "Response",
            TransferMode.Text => "Parameter",
            _ => "Body",
        };

    private static bool IsShort(string title) =>
        title.Length <= MostTitleLength && title.Split(' ').Length <= MostTitleWords;

    /// <summary>The places that use a type. Those within named types are preferred, because users know them.</summary>
    private static NameHint[] DistinctPlaces(DeclaredType type)
    {
        NameHint[] inNamedTypes = type
            .Hints.Where(hint => hint.Owner?.Representative.DocumentName is not null)
            .DistinctBy(hint => (hint.Owner!.Representative.DocumentName, hint.Word))
            .ToArray();
        if (inNamedTypes.Length > 0)
        {
            return inNamedTypes;
        }

        return [.. type.Hints.DistinctBy(hint => (hint.Owner?.Representative, hint.Prefix, hint.Word))];
    }

    /// <summary>A name that says the whole shape, such as TextOrInteger or OpenOrClosed, if a short one does.</summary>
    public static string? NameForShape(DeclaredType type)
    {
        string[] words = type switch
        {
            StringEnumType { Values.Length: 2 or 3 } few => [.. few.Values.Select(CSharpNames.Pascal)],
            UnionType when HoldsOnlyBuiltins(type) => [.. type.Uses.Select(use => use.Type.Word).Distinct()],
            _ => [],
        };
        string name = string.Join("Or", words);
        return words.Length > 1 && name.Length <= MostShapeNameLength ? name : null;
    }

    private static bool HoldsOnlyBuiltins(DeclaredType type) => type.Uses.All(use => use.Innermost is BuiltinType);

    /// <summary>The word that more than half of the places use, if it can serve as a name by itself.</summary>
    private static string? WordOfMajority(NameHint[] places)
    {
        var (word, count) = places.CountBy(place => place.Word).MaxBy(tally => tally.Value);
        bool isMajority = count * 2 > places.Length;
        return isMajority && !CSharpNames.IsVague(word) && !ReservedNames.IsReservedForTypes(word) ? word : null;
    }

    /// <summary>The owner's name and then the place's word, such as PetStatus.</summary>
    private string NameAfterPlace(NameHint place) => CSharpNames.CutOutMiddle(OwnerOf(place) + place.Word);

    private string OwnerOf(NameHint place)
    {
        // The parameter "sort" in ListPetsRequest has the type ListPetsSort.
        if (place.Owner is RecordType { IsEnvelope: true, Hints: [{ Word: EnvelopeSuffix } operation, ..] })
        {
            return operation.Prefix.TrimStart('_');
        }

        return place.Owner is null ? place.Prefix : NameOf(place.Owner).TrimStart('_');
    }
}
