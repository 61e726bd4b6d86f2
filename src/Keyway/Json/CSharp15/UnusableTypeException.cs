namespace Keyway;

/// <summary>
/// Thrown for a type that cannot travel as it is declared, such as a union or a stream. That is the program's fault, so
/// it is not reported to a sender as bad content.
/// </summary>
internal sealed class UnusableTypeException(Type type, string reason, Exception? cause = null)
    : InvalidOperationException($"{TypeNames.Of(type)} cannot be read or written as JSON. {reason}", cause)
{
    public static UnusableTypeException ForUnlistedCase(Type type, Type unlisted)
    {
        string name = TypeNames.Of(unlisted);
        string remedy = $"Add [JsonSerializable(typeof({name}))] to the schema's JsonSerializerContext.";
        return new UnusableTypeException(type, $"Its case {name} has no JSON metadata. {remedy}");
    }
}
