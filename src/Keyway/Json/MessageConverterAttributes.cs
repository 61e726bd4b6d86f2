using System.Text.Json.Serialization;

namespace Keyway;

// These attributes let a message be a property of any serialized type. They stand here, apart from the rest of the
// message classes, because the core knows nothing of JSON. The serializer does not inherit the attribute, so each
// class needs its own.

[JsonConverter(typeof(MessageJsonConverter))]
public abstract partial class Message<TSchema>;

[JsonConverter(typeof(MessageJsonConverter))]
public abstract partial class Message<TSchema, TResult>;

[JsonConverter(typeof(MessageJsonConverter))]
public abstract partial class Message<TSchema, TContent, TResult>;
