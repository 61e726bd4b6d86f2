using System.Text.Json.Serialization.Metadata;

namespace Keyway.Shapes;

/// <summary>
/// Works out the <see cref="Shape"/> of a C# type. It reads the serializer's own metadata, so that the shape matches
/// the wire. Objects are left to <see cref="ObjectShapeReader"/>, and single values to <see cref="ConverterShapes"/>.
/// </summary>
internal sealed class ShapeReader
{
    private readonly Type _schema;
    private readonly ActionInfo[] _actions;
    private readonly JsonContract _contract;
    private readonly DefinitionTable _definitions;
    private readonly ObjectShapeReader _objects;
    private readonly List<UndescribedType> _undescribed = [];

    /// <param name="schema">The schema that is being described.</param>
    /// <param name="actions">The actions that a message inside a content or a result may be for.</param>
    /// <param name="contract">The serializer's metadata.</param>
    /// <param name="options">Gives the summaries and the reserved names.</param>
    public ShapeReader(Type schema, ActionInfo[] actions, JsonContract contract, ShapeOptions options)
    {
        _schema = schema;
        _actions = actions;
        _contract = contract;
        _definitions = new DefinitionTable(contract, options);
        _objects = new ObjectShapeReader(this, contract, options);
    }

    /// <summary>The definitions that the shapes read so far refer to.</summary>
    public IEnumerable<ShapeDefinition> Definitions => _definitions.All;

    /// <summary>The types met so far whose shape could not be worked out.</summary>
    public IEnumerable<UndescribedType> Undescribed => _undescribed;

    /// <summary>Works out the shape of one use of a type.</summary>
    /// <param name="declared">The type as it is declared, which may be a <see cref="Nullable{T}"/>.</param>
    /// <param name="nullability">Where the declaration allows null. Without it, no reference type does.</param>
    /// <param name="direction">Which way the value travels.</param>
    /// <param name="usedIn">The action or the member that uses the type, in case it cannot be described.</param>
    public Shape Read(Type declared, NullabilityTree? nullability, WireDirection direction, string usedIn)
    {
        Type type = Nullable.GetUnderlyingType(declared) ?? declared;
        Shape shape = ReadWithoutNull(type, nullability, direction, usedIn);
        return AllowNullIfDeclared(shape, declared, nullability);
    }

    /// <summary>Wraps a shape in <see cref="Shape.Nullable"/> if its declaration allows null.</summary>
    public static Shape AllowNullIfDeclared(Shape shape, Type declared, NullabilityTree? nullability)
    {
        bool isNullable = declared.IsValueType
            ? Nullable.GetUnderlyingType(declared) is not null
            : nullability is { IsNullable: true };
        bool alreadyAllowsNull = shape is Shape.Unknown or Shape.Nullable;
        return isNullable && !alreadyAllowsNull ? new Shape.Nullable(shape) : shape;
    }

    /// <summary>Notes that a type cannot be described, and gives the shape that stands in for it.</summary>
    public Shape GiveUp(Type type, string usedIn, UndescribedReason reason)
    {
        _undescribed.Add(new UndescribedType(type, usedIn, reason));
        return new Shape.Unknown();
    }

    private Shape ReadWithoutNull(Type type, NullabilityTree? nullability, WireDirection direction, string usedIn)
    {
        if (MessageJsonConverter.SchemaOf(type) is { } schemaOfMessage)
        {
            return schemaOfMessage == _schema
                ? new Shape.Message([.. _actions.Where(action => CanHoldMessageOf(type, action))])
                : GiveUp(type, usedIn, UndescribedReason.MessageOfOtherSchema);
        }

        if (_contract.Find(type) is not { } info)
        {
            return GiveUp(type, usedIn, UndescribedReason.NoMetadata);
        }

        if (StreamedFileJson.IsStreamed(info))
        {
            return new Shape.Scalar(ScalarKind.String, "binary");
        }

        // An Optional<T> has the shape of its T. Unions, open enums (strings with well-known values) and objects get a
        // name: Define reads the type's shape once, and gives a reference to it.
        switch (info.Converter)
        {
            case IOptionalConverter optional:
                return Read(optional.ValueType, nullability?.Parts.FirstOrDefault(), direction, usedIn);
            case IUnionConverter union:
                return _definitions.Define(type, nullability: null, direction, () =>
                    ReadUnion(union, direction, usedIn)
                );
            case IOpenEnumConverter openEnum:
                return _definitions.Define(type, nullability: null, direction, () => ReadOpenEnum(openEnum));
        }

        if (info.Kind == JsonTypeInfoKind.Object)
        {
            return _definitions.Define(type, nullability, direction, () => _objects.Read(info, nullability, direction));
        }

        return IsCollection(info)
            ? ReadCollection(info, nullability, direction, usedIn)
            : ReadSingleValue(info, direction, usedIn);
    }

    /// <summary>
    /// Whether the type is the action's <see cref="Message{TSchema, TContent, TResult}"/>, or a base class of that.
    /// </summary>
    private static bool CanHoldMessageOf(Type messageType, ActionInfo action)
    {
        if (!messageType.IsGenericType)
        {
            return false;
        }

        // The forms are Message<TSchema, TContent, TResult>, Message<TSchema, TResult> and Message<TSchema>.
        Type content = action.ContentType ?? typeof(None);
        Type result = action.ResultType ?? typeof(None);
        Type definition = messageType.GetGenericTypeDefinition();
        Type[] arguments = messageType.GenericTypeArguments;
        if (definition == typeof(Message<,,>))
        {
            return arguments[1] == content && arguments[2] == result;
        }

        if (definition == typeof(Message<,>))
        {
            return arguments[1] == result;
        }

        return definition == typeof(Message<>);
    }

    private Shape ReadUnion(IUnionConverter union, WireDirection direction, string usedIn)
    {
        Shape[] cases = [.. union.Cases.Select(option => ReadCase(option, direction, usedIn))];
        return new Shape.Union(cases);
    }

    private Shape ReadCase(UnionCase option, WireDirection direction, string usedIn)
    {
        Shape shape = option is { DiscriminatorUse: DiscriminatorUse.Needed, Discriminator: { } discriminator }
            ? _objects.ReadNamed(_contract.Find(option.Type)!, discriminator, direction)
            : Read(option.Type, nullability: null, direction, usedIn);
        return option.TakesNull && shape is not Shape.Unknown ? new Shape.Nullable(shape) : shape;
    }

    private static Shape ReadOpenEnum(IOpenEnumConverter openEnum)
    {
        IEnumerable<Shape> knownValues = openEnum.Known.Select(known => new Shape.Literal(known));
        Shape anyOtherValue = new Shape.Scalar(ScalarKind.String);
        return new Shape.Union([.. knownValues, anyOtherValue]);
    }

    private Shape ReadCollection(
        JsonTypeInfo info,
        NullabilityTree? nullability,
        WireDirection direction,
        string usedIn
    )
    {
        if (NestsWithoutEnd(info))
        {
            return GiveUp(info.Type, usedIn, UndescribedReason.CollectionOfItself);
        }

        // The item is the last type argument of the usual collections, but a user's own collection may differ.
        NullabilityTree? lastPart = nullability?.Parts.LastOrDefault();
        NullabilityTree? itemNullability = lastPart?.Type == info.ElementType ? lastPart : null;
        Shape item = Read(info.ElementType!, itemNullability, direction, usedIn);

        return info.Kind == JsonTypeInfoKind.Dictionary
            ? new Shape.Map(item, DictionaryKeys.Of(_contract.Find(info.KeyType)))
            : new Shape.List(item);
    }

    /// <summary>
    /// Whether the items lead back to the same collection, as in <c>class Tree : List&lt;Tree&gt;</c>.
    /// </summary>
    private bool NestsWithoutEnd(JsonTypeInfo collection)
    {
        HashSet<Type> seen = [];
        JsonTypeInfo? current = collection;
        while (current is not null && IsCollection(current))
        {
            if (!seen.Add(current.Type))
            {
                return true;
            }

            current = _contract.Find(current.ElementType);
        }

        return false;
    }

    private Shape ReadSingleValue(JsonTypeInfo info, WireDirection direction, string usedIn)
    {
        if (ConverterShapes.OfType(info, direction) is not { } shape)
        {
            return GiveUp(info.Type, usedIn, UndescribedReason.OwnConverter);
        }

        if (EnumInfo.Of(info) is { Members: not [] } enumInfo)
        {
            return _definitions.Define(info.Type, nullability: null, direction, () => new Shape.Enum(shape, enumInfo));
        }

        return shape;
    }

    private static bool IsCollection(JsonTypeInfo info) =>
        info.Kind is JsonTypeInfoKind.Enumerable or JsonTypeInfoKind.Dictionary;
}
