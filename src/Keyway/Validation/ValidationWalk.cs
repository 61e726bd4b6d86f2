using System.Collections;
using System.ComponentModel.DataAnnotations;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace Keyway;

/// <summary>Checks one content against its rules, and collects the faults by field.</summary>
internal sealed class ValidationWalk(RuleBook book, ActionInfo action, IServiceProvider services)
{
    // Enough for any form, and a bound on the work and the reply that one bad message can cause.
    private const int MostErrors = 200;
    private const int MostDepth = 128;

    private HashSet<object>? _seen;
    private int _count;

    public Dictionary<string, string[]>? Errors { get; private set; }

    public void Member(MemberRules rules, object owner, object? value, string path, int depth, EnumRule enums)
    {
        // An absent member breaks no rule, and a present one is judged by its value.
        if (value is IOptional optional && !optional.TryGet(out value))
        {
            return;
        }

        int before = _count;
        if (rules.Attributes.Length > 0)
        {
            var context = new ValidationContext(
                owner,
                rules.DisplayName?.GetName() ?? rules.Name,
                services,
                items: null
            )
            {
                MemberName = rules.Name,
            };
            foreach (ValidationAttribute attribute in rules.Attributes)
            {
                if (attribute.GetValidationResult(value, context) is { } fault)
                {
                    Add(path, fault);
                    if (attribute is RequiredAttribute)
                    {
                        break;
                    }
                }
            }
        }

        // An attribute that has refused the enum has said it in the user's own words.
        enums = value is Enum && _count > before ? EnumRule.Any : rules.EnumsWithin(enums);
        if (rules.HasInnerRules || enums != EnumRule.Any)
        {
            Value(value, rules.Type, path, depth, enums);
        }
    }

    private void Value(object? value, Type declared, string path, int depth, EnumRule enums)
    {
        while (value is Union union)
        {
            value = union.Value;
        }

        if (value is Enum number && book.MembersWithout(number, declared, enums) is { } members)
        {
            Add(path, new ValidationResult($"The value is not {members}."));
            return;
        }

        // In process, content may be a graph with cycles.
        if (
            value is null
            || _count >= MostErrors
            || (depth > 0 && value is not ValueType && !(_seen ??= new(ReferenceEqualityComparer.Instance)).Add(value))
            || (book.Of(value.GetType(), action) ?? book.Of(declared, action)) is not { } rules
        )
        {
            return;
        }

        if (depth > MostDepth)
        {
            if (book.MayHaveRules(declared, action))
            {
                Add(
                    path,
                    new ValidationResult($"The content nests deeper than the {MostDepth} levels that are validated.")
                );
            }

            return;
        }

        int before = _count;
        foreach (MemberRules member in rules.Members)
        {
            if (member.HasRules || enums != EnumRule.Any)
            {
                Member(member, value, member.Get!(value), Join(path, member.JsonName), depth + 1, enums);
            }
        }

        if (rules.ItemType is not null)
        {
            Items(
                value,
                rules.ItemType,
                rules.KeyType,
                path,
                depth + 1,
                enums == EnumRule.Any ? enums : EnumRule.Member
            );
        }

        // As in the framework's validator, rules about the whole can rely on valid members.
        if (_count == before && (rules.Attributes.Length > 0 || value is IValidatableObject))
        {
            Whole(value, rules, path);
        }
    }

    private void Items(object collection, Type itemType, Type? keyType, string path, int depth, EnumRule enums)
    {
        switch (collection)
        {
            case IDictionary dictionary:
                foreach (DictionaryEntry entry in dictionary)
                {
                    string place = Join(path, Convert.ToString(entry.Key, CultureInfo.InvariantCulture)!);
                    Value(entry.Key as Enum, keyType ?? typeof(object), place, depth, enums);
                    Value(entry.Value, itemType, place, depth, enums);
                }

                break;
            case IEnumerable when NullItemCheck.IsDefaultStruct(collection):
                break;

            // A lazy sequence may run only once, so it is not used up for its enums alone.
            case IEnumerable items when IsInMemory(collection) || book.MayHaveRules(itemType, action):
                int index = 0;
                foreach (object? item in items)
                {
                    Value(
                        item,
                        itemType,
                        string.Create(CultureInfo.InvariantCulture, $"{path}[{index++}]"),
                        depth,
                        enums
                    );
                }

                break;
            case var _ when book.MayHaveRules(itemType, action):
                throw new InvalidOperationException(
                    $"The items of {TypeNames.Of(collection.GetType())} in {action} cannot be validated. Use an array or a list."
                );
        }
    }

    private void Whole(object value, TypeRules rules, string path)
    {
        var context = new ValidationContext(value, value.GetType().Name, services, items: null);
        IEnumerable<ValidationResult?> faults = rules
            .Attributes.Select(attribute => attribute.GetValidationResult(value, context))
            .Concat((value as IValidatableObject)?.Validate(context) ?? []);
        foreach (ValidationResult fault in faults.OfType<ValidationResult>())
        {
            foreach (
                string field in fault
                    .MemberNames.Select(name => Join(path, rules.JsonNames.GetValueOrDefault(name, name)))
                    .DefaultIfEmpty(path)
            )
            {
                Add(field, fault);
            }
        }
    }

    private void Add(string field, ValidationResult fault)
    {
        if (_count++ < MostErrors)
        {
            Errors ??= [];
            Errors[field] = [.. Errors.GetValueOrDefault(field, []), fault.ErrorMessage ?? "The value is not valid."];
        }
    }

    [UnconditionalSuppressMessage(
        "Trimming",
        "IL2075",
        Justification = "If the interface was trimmed, the collection is taken for a lazy sequence."
    )]
    private static bool IsInMemory(object items) =>
        items is ICollection
        || Array.Exists(items.GetType().GetInterfaces(), kind =>
            kind.IsGenericType
            && kind.GetGenericTypeDefinition() is var open
            && (open == typeof(ICollection<>) || open == typeof(IReadOnlyCollection<>))
        );

    private static string Join(string path, string name) => path.Length == 0 ? name : $"{path}.{name}";
}
