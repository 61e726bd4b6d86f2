using System.Collections;
using System.ComponentModel.DataAnnotations;
using System.Diagnostics.CodeAnalysis;

namespace Keyway;

/// <summary>
/// Checks one content against the rules in a <see cref="RuleBook"/>, and collects the faults by field. For each value
/// it checks the members, then the items, and last the rules about the value as a whole. A walk is used once.
/// </summary>
internal sealed class ValidationWalk(RuleBook book, ActionInfo action, IServiceProvider services)
{
    // These limits bound the work, and the size of the reply, that one bad message can cause.
    private const int MaxFaults = 200;
    private const int MaxDepth = 128;

    private HashSet<object>? _visited;
    private Dictionary<string, string[]>? _faultsByField;
    private int _faultCount;

    /// <summary>Checks a content, starting with the rules of the parameter that takes it.</summary>
    /// <returns>The messages for each field that has a fault, or null if the content is valid.</returns>
    public Dictionary<string, string[]>? Run(MemberRules parameter, object? content, EnumRule enumRule)
    {
        // A ValidationContext needs a non-null object as the owner of the member. A parameter has no owner, so the
        // content stands in, or the action if the content is null.
        CheckMember(parameter, owner: content ?? action, content, WalkPosition.AtContent(enumRule));
        return _faultsByField;
    }

    private void CheckMember(MemberRules rules, object owner, object? value, WalkPosition position)
    {
        // An absent optional breaks no rule, and a present optional is judged by the value that it holds.
        if (value is IOptional optional)
        {
            bool isPresent = optional.TryGet(out value);
            if (!isPresent)
            {
                return;
            }
        }

        int faultsBefore = _faultCount;
        CheckAttributes(rules, owner, value, position.Path);

        // If one of the user's attributes has refused an enum, the built-in check would only report it again.
        bool isRefusedEnum = value is Enum && _faultCount > faultsBefore;
        EnumRule enumRule = isRefusedEnum ? EnumRule.Any : rules.EnumRuleWithin(position.EnumRule);
        if (rules.HasInnerRules || enumRule != EnumRule.Any)
        {
            CheckValue(value, rules.Type, position with { EnumRule = enumRule });
        }
    }

    private void CheckAttributes(MemberRules rules, object owner, object? value, string path)
    {
        if (rules.Attributes.Length == 0)
        {
            return;
        }

        string displayName = rules.Display?.GetName() ?? rules.Name;
        var context = new ValidationContext(owner, displayName, services, items: null) { MemberName = rules.Name };
        foreach (ValidationAttribute attribute in rules.Attributes)
        {
            if (attribute.GetValidationResult(value, context) is not { } fault)
            {
                continue;
            }

            AddFault(path, fault.ErrorMessage);

            // [Required] is checked first. If the value is missing, the other attributes have nothing useful to add.
            if (attribute is RequiredAttribute)
            {
                return;
            }
        }
    }

    private void CheckValue(object? value, Type declared, WalkPosition position)
    {
        if (value is Union union)
        {
            foreach (object held in union.HeldValues.Where(held => held is not UnknownCase))
            {
                CheckValue(held, declared, position);
            }

            return;
        }

        if (value is Enum enumValue && book.CheckEnum(enumValue, declared, position.EnumRule) is { } members)
        {
            AddFault(position.Path, $"The value is not {members}.");
            return;
        }

        if (value is null || _faultCount >= MaxFaults || !TryVisit(value, position))
        {
            return;
        }

        // The value may be of a derived class that the serializer does not know. Then the declared type is used.
        TypeRules? rules = book.RulesOf(value.GetType(), action) ?? book.RulesOf(declared, action);
        if (rules is null)
        {
            return;
        }

        // Beyond the depth limit nothing is checked. A value there that might break a rule is refused, so that it does
        // not pass unchecked.
        if (position.Depth <= MaxDepth)
        {
            CheckTypeRules(value, rules, position);
        }
        else if (book.MayHaveRules(declared, action))
        {
            AddFault(position.Path, $"The content nests deeper than the {MaxDepth} levels that are validated.");
        }
    }

    /// <summary>
    /// Notes a visit to an object, and gives false if it was visited before. A content that was made in this process
    /// may be a graph with cycles. The content itself is not noted, so that a flat content needs no set.
    /// </summary>
    private bool TryVisit(object value, WalkPosition position)
    {
        if (position.Depth == 0 || value is ValueType)
        {
            return true;
        }

        _visited ??= new HashSet<object>(ReferenceEqualityComparer.Instance);
        return _visited.Add(value);
    }

    private void CheckTypeRules(object value, TypeRules rules, WalkPosition position)
    {
        int faultsBefore = _faultCount;
        foreach (MemberRules member in rules.Members)
        {
            if (member.HasRules || position.ChecksEnums)
            {
                CheckMember(member, owner: value, member.GetValue!(value), position.AtMember(member.JsonName));
            }
        }

        if (rules.ItemType is not null)
        {
            CheckCollection(value, rules.ItemType, rules.KeyType, position);
        }

        if (rules.Union?.ValueOf(value) is { } held)
        {
            CheckValue(held, UnionJson.CaseOf(held, rules.Union.Cases).Type, position);
        }

        // As in the framework's validator, the rules about the whole value run only if all its parts are valid.
        bool arePartsValid = _faultCount == faultsBefore;
        if (arePartsValid && (rules.Attributes.Length > 0 || value is IValidatableObject))
        {
            CheckWhole(value, rules, position);
        }
    }

    private void CheckCollection(object collection, Type itemType, Type? keyType, WalkPosition position)
    {
        if (collection is IDictionary dictionary)
        {
            CheckEntries(dictionary, keyType ?? typeof(object), itemType, position);
        }
        else if (collection is IEnumerable items)
        {
            CheckItems(items, itemType, position);
        }
        else if (book.MayHaveRules(itemType, action))
        {
            throw new InvalidOperationException(
                $"The items of {TypeNames.Of(collection.GetType())} in {action} cannot be validated. "
                    + "Use an array or a list."
            );
        }
    }

    private void CheckEntries(IDictionary dictionary, Type keyType, Type valueType, WalkPosition position)
    {
        foreach (DictionaryEntry entry in dictionary)
        {
            WalkPosition entryPosition = position.AtEntry(entry.Key);
            if (entry.Key is Enum)
            {
                CheckValue(entry.Key, keyType, entryPosition);
            }

            CheckValue(entry.Value, valueType, entryPosition);
        }
    }

    private void CheckItems(IEnumerable items, Type itemType, WalkPosition position)
    {
        // A struct collection that was never set, such as default(ImmutableArray<T>), throws when enumerated.
        if (NullItemCheck.IsDefaultStruct(items))
        {
            return;
        }

        // A lazy sequence may allow only one enumeration, which the handler needs. So it is skipped if its items can
        // break no validation attribute or rule, even though its enums then go unchecked.
        if (!IsInMemory(items) && !book.MayHaveRules(itemType, action))
        {
            return;
        }

        int index = 0;
        foreach (object? item in items)
        {
            CheckValue(item, itemType, position.AtItem(index));
            index++;
        }
    }

    /// <summary>Checks the attributes on the value's type, and then <see cref="IValidatableObject"/>.</summary>
    private void CheckWhole(object value, TypeRules rules, WalkPosition position)
    {
        var context = new ValidationContext(value, value.GetType().Name, services, items: null);
        IEnumerable<ValidationResult?> ownResults = (value as IValidatableObject)?.Validate(context) ?? [];
        foreach (ValidationAttribute attribute in rules.Attributes)
        {
            AddFaultOfWhole(attribute.GetValidationResult(value, context), rules, position);
        }

        foreach (ValidationResult? result in ownResults)
        {
            AddFaultOfWhole(result, rules, position);
        }
    }

    /// <summary>Reports a result for each member that it names, or else for the whole. Null means success.</summary>
    private void AddFaultOfWhole(ValidationResult? result, TypeRules rules, WalkPosition position)
    {
        if (result is null)
        {
            return;
        }

        bool namesMember = false;
        foreach (string memberName in result.MemberNames)
        {
            string jsonName = rules.JsonNames.GetValueOrDefault(memberName, defaultValue: memberName);
            AddFault(position.PathOfField(jsonName), result.ErrorMessage);
            namesMember = true;
        }

        if (!namesMember)
        {
            AddFault(position.Path, result.ErrorMessage);
        }
    }

    private void AddFault(string field, string? message)
    {
        _faultCount++;
        if (_faultCount > MaxFaults)
        {
            return;
        }

        _faultsByField ??= [];
        string[] earlier = _faultsByField.GetValueOrDefault(field, defaultValue: []);
        _faultsByField[field] = [.. earlier, message ?? "The value is not valid."];
    }

    [UnconditionalSuppressMessage(
        "Trimming",
        "IL2075",
        Justification = "If the interface was trimmed, the collection is taken for a lazy sequence."
    )]
    private static bool IsInMemory(IEnumerable items) =>
        items is ICollection || Array.Exists(items.GetType().GetInterfaces(), IsGenericCollection);

    private static bool IsGenericCollection(Type implemented)
    {
        Type? definition = implemented.IsGenericType ? implemented.GetGenericTypeDefinition() : null;
        return definition == typeof(ICollection<>) || definition == typeof(IReadOnlyCollection<>);
    }
}
