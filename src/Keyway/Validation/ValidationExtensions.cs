namespace Keyway;

/// <summary>Adds validation of content.</summary>
public static class ValidationExtensions
{
    /// <summary>
    /// Adds middleware that checks content by its DataAnnotations, through nested objects and collections, and throws
    /// <see cref="InvalidContentException"/> with the faults by field. As reading JSON does, it also refuses a null content
    /// that is not nullable, and a value that its enum does not have. It finds the members as the serializer does, so
    /// under Native AOT it needs the schema's <see cref="SchemaAttribute.JsonContext"/>.
    /// </summary>
    /// <typeparam name="TSchema">The schema.</typeparam>
    /// <param name="builder">The dispatcher's set-up.</param>
    /// <param name="settings">Gives the names of fields, where they are not the schema's own. With lenient settings, enums are not checked.</param>
    public static DispatcherBuilder<TSchema> UseValidation<TSchema>(
        this DispatcherBuilder<TSchema> builder,
        JsonSettings? settings = null
    )
        where TSchema : ISchema<TSchema>
    {
        ArgumentNullException.ThrowIfNull(builder);
        var validator = new ValidationMiddleware(
            new RuleBook((settings ?? JsonSettings.Default).ContractOf<TSchema>()),
            new MemberRules?[SchemaInfo<TSchema>.Instance.Count],
            EnumRule.Member
        );
        builder.Where(validator.Prepare).Use(validator);
        return builder;
    }
}
