using System.Text.RegularExpressions;

namespace Keyway.Tool.Import;

/// <summary>
/// Writes the JsonSerializerContext for <c>--json-context</c>: a class with a [JsonSerializable] for each type that the
/// serializer's source generator must be told about.
/// </summary>
internal static partial class JsonContextWriter
{
    private static readonly string[] TypesOfStreamedFile = ["Keyway.StreamedFile", "System.IO.Stream"];

    public static CSharpFile Write(string className, List<Operation> operations, List<DeclaredType> types)
    {
        var file = new CSharpFile();
        file.Usings.Add(Namespaces.JsonSerialization);
        file.Line("[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]");

        // A context with no type at all would not compile.
        IEnumerable<TypeUse> listed = TypesToList(operations, types)
            .DefaultIfEmpty(new TypeUse(BuiltinType.String))
            .DistinctBy(use => use.RuntimeSpelling)
            .OrderBy(use => use.RuntimeSpelling, StringComparer.Ordinal);
        foreach (TypeUse use in listed)
        {
            string type = file.Usings.SpellForRuntime(use);
            bool needsOwnName = TakenInContext().IsMatch(type) || HasAmbiguousName(use);
            string naming = needsOwnName ? $", TypeInfoPropertyName = \"{OwnPropertyName(type)}\"" : "";
            file.Line($"[JsonSerializable(typeof({type}){naming})]");
        }

        // The generator also finds these two behind a streamed file, and would give them the names of the models.
        foreach (
            string type in TypesOfStreamedFile.Where(type =>
                types.Exists(model => type.EndsWith("." + model.Name, StringComparison.Ordinal))
            )
        )
        {
            file.Line(
                $"[JsonSerializable(typeof(global::{type}), TypeInfoPropertyName = \"{OwnPropertyName(type)}\")]"
            );
        }

        file.Line($"internal sealed partial class {className} : JsonSerializerContext;");
        return file;
    }

    private static List<TypeUse> TypesToList(List<Operation> operations, List<DeclaredType> types)
    {
        IEnumerable<Operation> actions = operations.SelectMany(main => main.Variants.Prepend(main));
        TypeUse[] usedByOperations = [.. actions.SelectMany(action => action.Uses)];
        List<TypeUse> listed = [.. types.Select(type => new TypeUse(type)), .. usedByOperations];

        // The serializer's generator finds the types of members itself, but not those behind the converter of a union
        // or of an Optional<T>. A field that keeps absence (tells "left out" from null) is an Optional<T>.
        listed.AddRange(types.OfType<UnionType>().SelectMany(union => union.Uses));
        IEnumerable<RecordField> fields = types.OfType<RecordType>().SelectMany(record => record.Fields);
        listed.AddRange(fields.Where(field => field.KeepsAbsence).Select(field => field.Use));

        // A collection with an ambiguous name is listed even if the generator would find it, because only a listed type
        // can be given a name of its own.
        IEnumerable<TypeUse> collections = types
            .SelectMany(type => type.Uses)
            .Concat(usedByOperations)
            .SelectMany(use => use.Collections())
            .Select(collection => new TypeUse(collection));
        listed.AddRange(collections.Where(HasAmbiguousName));

        // Keyway has its own metadata for a streamed file. For an event, it also needs that of the data.
        listed.AddRange(
            usedByOperations.Select(use => use.Type).OfType<ServerSentEventType>().Select(each => each.Item)
        );
        return listed.FindAll(use => use.Type != BuiltinType.StreamedFile);
    }

    /// <summary>
    /// The generator names a property of the context after each type. It would give <c>Dictionary&lt;string,
    /// Pet&gt;[]</c> and <c>Dictionary&lt;string, Pet[]&gt;</c> the same name, so any type that has both a map and an
    /// array counts as ambiguous.
    /// </summary>
    private static bool HasAmbiguousName(TypeUse use)
    {
        bool hasMap = use.Collections().Any(collection => collection is MapType);
        bool hasArray =
            use.Collections().Any(collection => collection is ArrayType) || use.Innermost == BuiltinType.Bytes;
        return hasMap && hasArray;
    }

    /// <summary>
    /// Makes the name of a type's property in the context, for use in place of the generator's choice. For
    /// <c>Dictionary&lt;string, Pet[]&gt;</c> it gives <c>DictionarystringPetArray__</c>.
    /// </summary>
    private static string OwnPropertyName(string type) => string.Concat(type.Select(SpellInName)) + "_";

    private static string SpellInName(char c) =>
        c switch
        {
            '[' => "Array",
            '>' or '_' => "_",
            '?' => "OrNull",
            _ when char.IsLetterOrDigit(c) => c.ToString(),
            _ => "",
        };

    // Matches a type name that could clash in the context: with one of the context's own members, or with a name that
    // the generator gives to an array or a generic type. A model named PetArray would clash with Pet[].
    [GeneratedRegex(
        @"^(Default|Options|GetTypeInfo|GeneratedSerializerOptions|Instance\w*"
            + @"|\w+Array|(Nullable|Optional|Dictionary)\w+)\z"
    )]
    private static partial Regex TakenInContext();
}
