using Keyway.CompilerServices;

namespace Keyway;

/// <summary>Adds validation of content.</summary>
public static class ValidationExtensions
{
    /// <summary>
    /// Adds middleware that checks content by its DataAnnotations, through nested objects and collections, and throws
    /// <see cref="InvalidContentException"/> with the faults by field. As reading JSON does, it also refuses a null
    /// content that is not nullable, and a value that its enum does not have. It finds the members as the serializer
    /// does, so under Native AOT it needs the schema's <see cref="SchemaAttribute.JsonContext"/>.
    /// </summary>
    /// <typeparam name="TSchema">The schema.</typeparam>
    /// <param name="builder">The dispatcher's set-up.</param>
    /// <param name="settings">
    /// Decides how errors spell the names of fields. Without it, the schema's own JSON settings apply. With lenient
    /// settings, enums are not checked.
    /// </param>
    public static DispatcherBuilder<TSchema> UseValidation<TSchema>(
        this DispatcherBuilder<TSchema> builder,
        JsonSettings? settings = null
    )
        where TSchema : ISchema<TSchema>
    {
        ArgumentNullException.ThrowIfNull(builder);
        var book = new RuleBook((settings ?? JsonSettings.Default).ContractOf<TSchema>());
        var rulesByAction = new MemberRules?[SchemaInfo<TSchema>.Instance.Count];

        // A call in process must have declared members in its enums. A call from outside may have any value here,
        // because its enums were checked when its JSON was read. Only that reading can tell a field that was absent
        // from one that was sent as zero.
        AddValidator(CallOrigins.InProcess, EnumRule.Member);
        AddValidator(CallOrigins.Outside, EnumRule.Any);
        return builder;

        void AddValidator(CallOrigins origin, EnumRule enumRule)
        {
            // Prepare is asked for each action, and tells whether the action needs this middleware at all.
            var validator = new ValidationMiddleware(book, rulesByAction, enumRule);
            builder.Entries.Add(new MiddlewareEntry.OfInstance(validator.Prepare, validator) { Origins = origin });
        }
    }

    /// <summary>
    /// Gives the name in JSON of a field of the action's content: <c>Lines[0].Quantity</c> gives
    /// <c>lines[0].quantity</c>. Use it to report another validator's faults in an <see cref="InvalidContentException"/>.
    /// </summary>
    /// <param name="action">The action.</param>
    /// <param name="memberPath">The C# members that lead to the field. A member that JSON lacks keeps its name.</param>
    /// <param name="settings">Decides how JSON spells names. Without it, the schema's own JSON settings apply.</param>
    public static string JsonNameOf(this ActionInfo action, string memberPath, JsonSettings? settings = null)
    {
        ArgumentNullException.ThrowIfNull(action);
        ArgumentNullException.ThrowIfNull(memberPath);
        IGeneratedSchema schema = action
            .SchemaType.GetCustomAttributes(inherit: false)
            .OfType<IGeneratedSchema>()
            .First();
        JsonContract contract = schema.ContractUnder(settings ?? JsonSettings.Default);
        return new JsonNamePath(contract, action.ContentType).Translate(memberPath);
    }

    /// <summary>Whether contents reach handlers in this process with no check of their validation attributes.</summary>
    internal static bool SkipsValidation<TSchema>(this Dispatcher<TSchema> dispatcher)
        where TSchema : ISchema<TSchema>
    {
        Router<TSchema> router = dispatcher.Router;
        bool validates = router.Middleware.Any(entry =>
            entry is MiddlewareEntry.OfInstance { Middleware: ValidationMiddleware }
        );
        bool sendsCallsElsewhere = router.Handlers.Destination is not null;
        return !sendsCallsElsewhere && !validates;
    }
}
